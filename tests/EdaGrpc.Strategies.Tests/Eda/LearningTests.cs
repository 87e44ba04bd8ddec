using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.Eda;
using EdaGrpc.Strategies.Eda.Modelling;

namespace EdaGrpc.Strategies.Tests.Eda;

public sealed class LearningTests
{
    [Fact]
    public void Learning_gives_shorter_plans_for_the_same_schedules()
    {
        var problems = Enumerable.Range(0, 5).Select(seed => Teams.JobShop(seed, jobs: 14, machines: 10)).ToArray();

        Assert.True(TotalMakespan("eda") < TotalMakespan("eda learning=false"));

        int TotalMakespan(string run) => problems.Sum(problem =>
            Solve(problem, OptionsOf(run, schedules: 60_000, objectives: Objective.Makespan)).Front[0].Makespan);
    }

    [Fact]
    public void Of_two_elites_that_are_alike_only_the_better_stays() =>
        Assert.True(WithContext(Teams.FullyBooked(seed: 1, people: 8, length: 40), context =>
        {
            var plans = Enumerable.Range(0, 3).Select(_ => RandomPlan(context)).ToArray();
            var elites = new Elites(new ProblemTraits(context));
            elites.Fit(size: 3, progress: 0);
            elites.Add(plans[0], rank: 10);
            elites.Add(plans[1], rank: 20);
            elites.Add(plans[2], rank: 30);

            elites.Add(plans[0], rank: 5);
            elites.Add(plans[1], rank: 25);

            Assert.Equal([5, 20, 30], elites.Members.Select(elite => elite.Rank));
        }));

    [Fact]
    public void A_sample_takes_the_people_of_one_stretch_of_time_from_one_elite_and_the_rest_from_another() =>
        Assert.True(WithContext(Teams.FullyBooked(seed: 1, people: 8, length: 40), context =>
        {
            var traits = new ProblemTraits(context);
            Elite[] elites = [new(traits, RandomPlan(context), 0), new(traits, RandomPlan(context), 0)];
            var (linkage, sample) = (new Linkage(traits), new Candidate(context.Problem));
            linkage.Learn(elites, context.Workers[0].Random, mayBlend: false);

            linkage.DrawChoices(sample, context.Workers[0].Random);

            // Where the two differ, in the host's order of time: a run from the host, one from the donor, and the
            // host's.
            var host = elites.Single(elite => elite.Plan.Order.SequenceEqual(sample.Order));
            var donor = elites.Single(elite => elite != host);
            var sources = sample.Order.OrderBy(activity => host.Middles[activity])
                .Where(activity => host.Plan.People[activity] != donor.Plan.People[activity])
                .Select(activity => sample.People[activity] == host.Plan.People[activity] ? 'h'
                    : sample.People[activity] == donor.Plan.People[activity] ? 'd' : '?');
            Assert.Matches("^(h+d+h*|d+h+)$", string.Concat(sources));
        }));

    private static Candidate RandomPlan(SearchContext context)
    {
        var (worker, plan) = (context.Workers[0], new Candidate(context.Problem));
        for (var activity = 0; activity < plan.Order.Length; activity++)
        {
            var pool = context.Problem.Modes[plan.Modes[activity]].Places[0];
            plan.People[activity] = pool[worker.Random.Next(pool.Length)];
        }

        worker.Sorter.SortBy(plan, [.. plan.Order.Select(_ => worker.Random.Next(1000))]);
        worker.Decoder.Decode(plan);
        return plan;
    }
}
