using CsCheck;
using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Validation;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EdaGrpc.Engine.Tests.Validation;

public sealed class ValidatorTests
{
    [Fact]
    public void A_problem_that_is_only_infeasible_has_no_fault()
    {
        var problem = SmallProblem.Problem();
        (problem.Resources[0].Capacity, problem.Activities[0].Deadline) = (0, 0);

        Assert.Empty(Validate(problem));
    }

    [Fact]
    public void A_missing_problem_is_a_fault() => Assert.Equal("problem", Assert.Single(Validate(null)).Field);

    [Fact]
    public void All_faults_come_at_once()
    {
        var problem = SmallProblem.Problem();
        (problem.Now, problem.Resources[1].Capacity, problem.Activities[2].Modes[0].Duration) = (-1, -1, -1);
        problem.Links.Add(new Link { Predecessor = "fit", Successor = "dig" });

        Assert.Equal(
            ["problem.now", "problem.resources[1].capacity", "problem.activities[2].modes[0].duration", "problem.links[1]"],
            Validate(problem).Select(fault => fault.Field));
    }

    [Fact]
    public void Separate_cycles_are_each_named_in_order() => Assert.Equal(
        ["The links form a cycle: '1' → '2' → '3' → '1'.", "The links form a cycle: '4' → '5' → '4'."],
        Validate(Network(6, [(0, 1), (3, 1), (1, 2), (2, 3), (4, 5), (5, 4)])).Select(fault => fault.Message));

    [Fact]
    public void A_cycle_through_the_largest_problem_is_found_and_shortened()
    {
        var links = Enumerable.Range(0, 50_000).Select(index => (index, (index + 1) % 50_000));

        var message = Assert.Single(Validate(Network(50_000, links))).Message;

        Assert.Contains("'9' → 49,980 more → '49990'", message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cycle_is_reported_exactly_when_no_order_exists() =>
        Gen.Select(Gen.Int[0, 6], Gen.Int[0, 6]).Where(link => link.Item1 != link.Item2).Array[0, 10].Sample(links =>
        {
            var left = Enumerable.Range(0, 7).ToHashSet();
            for (var round = 0; round < 7; round++)
            {
                left.IntersectWith([.. links.Where(link => left.Contains(link.Item1)).Select(link => link.Item2)]);
            }

            Assert.Equal(left.Count > 0, Validate(Network(7, links)).Count > 0);
        }, iter: 1_000, seed: "0000cycles01", threads: 1);

    [Fact]
    public void Faults_past_the_first_hundred_are_counted_and_long_ids_are_cut()
    {
        var problem = Network(1, Enumerable.Repeat((0, 7), 250));
        problem.Links[0].Successor = new string('x', 100_000);

        var faults = Validate(problem);

        Assert.Equal((101, "150 more faults are not listed."), (faults.Count, faults[^1].Message));
        Assert.Equal(1_001, faults[0].Message.Length);
    }

    [Fact]
    public void Each_limit_takes_its_own_value_and_refuses_one_more()
    {
        var exact = new SolverLimits { MaxActivities = 3, MaxLinks = 1, MaxModes = 4, MaxResources = 4, MaxCapacityWindows = 2 };
        SolverLimits[] tighter =
        [
            exact with { MaxActivities = 2 }, exact with { MaxLinks = 0 }, exact with { MaxModes = 3 },
            exact with { MaxResources = 3 }, exact with { MaxCapacityWindows = 1 },
        ];

        Assert.Empty(ProblemValidator.Validate(SmallProblem.Problem(), exact));
        Assert.All(tighter, limits => Assert.Contains(
            "the limit is", Assert.Single(ProblemValidator.Validate(SmallProblem.Problem(), limits)).Message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", 1_000, true)]
    [InlineData("", 5_000, false)]
    [InlineData("crane", 5_000, true)]
    public void A_fleet_that_is_too_large_to_route_is_refused(string traveller, int hands, bool isTaken)
    {
        var mode = new Mode { Duration = 1, Demands = { new Demand { ResourceId = "hands", Amount = 1 } } };
        var problem = new Problem
        {
            Resources = { new Resource { Id = "hands", Capacity = hands }, new Resource { Id = "crane", Capacity = 1 } },
            Activities =
            {
                Enumerable.Range(0, 5_000).Select(id => new Activity { Id = $"{id}", Location = "a", Modes = { mode } }),
            },
            Travel = { new TravelTime { From = "a", To = "b", Duration = 1, ResourceId = traveller } },
        };

        var faults = ProblemValidator.Validate(problem, new());

        Assert.Equal(isTaken ? [] : ["problem.resources[0].capacity"], faults.Select(fault => fault.Field));
    }

    [Fact]
    public void Extreme_values_in_any_field_give_faults_or_a_problem_that_the_checker_can_take()
    {
        var (refused, feasible) = (0, 0);
        Gen.Int.Sample(seed =>
        {
            var (random, problem, plan) = (new Random(seed), SmallProblem.Problem(), SmallProblem.Plan());
            if (seed % 2 == 0)
            {
                problem = RandomProblems.Real(seed, 4);
                plan = problem.Baseline.Clone();
            }

            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                Spoil(random.Next(4) == 0 ? plan : problem, random);
            }

            if (Validate(problem) is { Count: > 0 } faults)
            {
                Assert.All(faults, fault => Assert.StartsWith("problem", fault.Field, StringComparison.Ordinal));
                refused++;
            }
            else if (new PlanChecker(problem).Check(plan) is { Feasible: true } verdict)
            {
                Assert.InRange(verdict.Plan.Makespan, 0, SolverLimits.MaxHorizon);
                Assert.True(double.IsFinite(verdict.Plan.Cost) && verdict.Plan.Cost >= 0);
                feasible++;
            }
        }, iter: 3_000, seed: "0000extreme1", threads: 1);

        Assert.InRange(Math.Min(refused, feasible), 50, 3_000);
    }

    private static IReadOnlyList<Fault> Validate(Problem? problem) => ProblemValidator.Validate(problem, new SolverLimits());

    private static Problem Network(int count, IEnumerable<(int From, int To)> links) => new()
    {
        Activities = { Enumerable.Range(0, count).Select(index => new Activity { Id = $"{index}", Modes = { new Mode() } }) },
        Links = { links.Select(link => new Link { Predecessor = $"{link.From}", Successor = $"{link.To}" }) },
    };

    private static void Spoil(IMessage root, Random random)
    {
        var (message, field) = random.GetItems(Scalars(root).ToArray(), 1)[0];
        object[] values = field.FieldType switch
        {
            FieldType.Int32 => [int.MinValue, -1, 0, 1, 1_000, 400_000_000, SolverLimits.MaxHorizon, int.MaxValue],
            FieldType.Double => [double.NaN, double.PositiveInfinity, -0.0, double.Epsilon, 9e12, double.MaxValue],
            FieldType.String => ["", "dig", "ana", "shed", "9999-12-31", "\ud800"],
            FieldType.Bool => [true],
            _ => [.. Enumerable.Range(-1, 7).Select(number => Enum.ToObject(field.EnumType.ClrType, number))],
        };
        field.Accessor.SetValue(message, values[random.Next(values.Length)]);
    }

    private static IEnumerable<(IMessage, FieldDescriptor)> Scalars(IMessage message) =>
        message.Descriptor.Fields.InDeclarationOrder().SelectMany(field => field.Accessor.GetValue(message) switch
        {
            null or System.Collections.IDictionary => [],
            IMessage child => Scalars(child),
            System.Collections.IList list => list.OfType<IMessage>().SelectMany(Scalars),
            _ => [(message, field)],
        });
}
