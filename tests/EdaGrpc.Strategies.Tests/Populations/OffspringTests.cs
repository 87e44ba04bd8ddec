using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.ClassicEda;
using EdaGrpc.Strategies.Genetic;
using EdaGrpc.Strategies.Populations;

namespace EdaGrpc.Strategies.Tests.Populations;

/// <summary>Every new individual is sound, not only the few that reach a front.</summary>
public sealed class OffspringTests
{
    [Fact]
    public void Samples_of_the_constrained_model_keep_links_skills_and_stocks_without_repair() => ForRandomProblems((context, parents) =>
    {
        var (stocks, candidate) = (new StockLedger(context.Problem), new Candidate(context.Problem));
        var draw = new Constraints(context).PutInto(new Distribution(context.Problem, parents, smoothing: 100));
        for (var sample = 0; sample < 50; sample++)
        {
            draw(context.Workers[0], candidate);

            AssertSound(context.Problem, candidate);
            stocks.Reset(candidate.Modes);
            Assert.Equal(0, stocks.Excess);
        }
    });

    [Theory]
    [InlineData(Crossover.OnePoint)]
    [InlineData(Crossover.Horizontal)]
    [InlineData(Crossover.Vertical)]
    [InlineData(Crossover.Heuristic)]
    public void A_child_has_each_activitys_mode_and_people_from_one_parent(string kind)
    {
        var (fromMother, fromFather) = (0, 0);
        ForRandomProblems((context, parents) =>
        {
            var (mother, father, child) = (parents[0].Candidate, parents[^1].Candidate, new Candidate(context.Problem));
            child.CopyFrom(mother);

            new Crossover(context, context.Workers[0], kind).Apply(child, father);

            AssertSound(context.Problem, child);
            foreach (var activity in child.Order)
            {
                var (isMothers, isFathers) = (HaveSameResources(child, mother, activity), HaveSameResources(child, father, activity));
                Assert.True(isMothers || isFathers);
                (fromMother, fromFather) = (fromMother + (isFathers ? 0 : 1), fromFather + (isMothers ? 0 : 1));
            }
        });
        Assert.InRange((double)fromFather / (fromMother + fromFather), 0.15, 0.85);
    }

    [Theory]
    [InlineData(Mutation.Mixed, true)]
    [InlineData(Mutation.Reassignment, false)]
    public void A_mutation_reassigns_one_activity_and_only_a_mixed_one_reorders(string kind, bool reorders)
    {
        var (reassigned, reordered) = (0, 0);
        ForRandomProblems((context, parents) =>
        {
            var (worker, parent, child) = (context.Workers[0], parents[0].Candidate, new Candidate(context.Problem));
            child.CopyFrom(parent);

            new Mutation(context.Problem, worker, new RandomChoices(context, worker), kind).Apply(child);

            AssertSound(context.Problem, child);
            var changes = child.Order.Count(activity => !HaveSameResources(child, parent, activity));
            Assert.InRange(changes, 0, 1);
            (reassigned, reordered) = (reassigned + changes, reordered + (child.Order.SequenceEqual(parent.Order) ? 0 : 1));
        });
        Assert.InRange(reassigned, 25, 50);
        Assert.Equal(reorders, reordered > 0);
    }

    private static void ForRandomProblems(Action<SearchContext, IReadOnlyList<Individual>> check) =>
        Assert.InRange(Enumerable.Range(0, 50).Count(seed => WithContext(RandomProblems.Whole(seed, activities: 15), context =>
        {
            var population = new Population(context);
            population.Initialise();
            check(context, population.Select());
        })), 30, 50);

    private static bool HaveSameResources(Candidate first, Candidate second, int activity) =>
        first.Modes[activity] == second.Modes[activity] && first.TeamOf(activity).SequenceEqual(second.TeamOf(activity));

    private static void AssertSound(CompiledProblem problem, Candidate candidate)
    {
        HashSet<int> placed = [];
        foreach (var activity in candidate.Order)
        {
            var team = candidate.TeamOf(activity).ToArray();
            Assert.Subset(placed, problem.Links(Direction.Forward).PredecessorsOf(activity).ToArray().ToHashSet());
            Assert.True(placed.Add(activity));
            Assert.Contains(candidate.Modes[activity], problem.Activities[activity].Modes);
            Assert.Distinct(team);
            Assert.All(team, (person, place) => Assert.Contains(person, problem.Modes[candidate.Modes[activity]].Places[place]));
        }
    }
}
