using EdaGrpc.Engine.WhatIf;

namespace EdaGrpc.Engine.Tests.WhatIf;

public sealed class WhatIfTests
{
    [Theory]
    [InlineData("", "", Objective.Cost)]
    [InlineData("\"extraUnits\": 1, \"pricePerUnitPeriod\": 100,", "", Objective.Extra)]
    [InlineData("\"extraUnits\": 1, \"extraPricePerUnitPeriod\": 50,", "", Objective.Cost)]
    [InlineData("", "\"overtime\": { \"speedup\": 0.25 },", Objective.Extra)]
    [InlineData("\"pricePerUnitPeriod\": 100,", "\"overtime\": { \"speedup\": 0.25 },", Objective.Cost)]
    [InlineData("\"pricePerUnitPeriod\": 100,", "\"overtime\": { \"speedup\": 0.25, \"rateFactor\": 1 },", Objective.Extra)]
    public void Time_is_traded_against_extra_work_where_that_has_no_price(
        string crew, string overtime, Objective second)
    {
        var problem = Problem.Parser.ParseJson($$"""
            { {{overtime}}
              "resources": [{ {{crew}} "id": "crew", "capacity": 1 }, { "id": "unused", "capacity": 1, "extraUnits": 1 }],
              "activities": [{ "id": "a", "modes": [{ "duration": 8, "demands": [{ "resourceId": "crew", "amount": 1 }] }] }] }
            """);

        Assert.Equal([Objective.Makespan, second], TradeOff.DefaultObjectives(problem));
    }

    [Fact]
    public void Extra_is_counted_and_priced_in_whole_people()
    {
        var ana = new Resource { Id = "ana", Capacity = 100, UnitsPerWhole = 100 };
        var problem = new Problem { Resources = { ana } };

        Allowances.AllowExtra(ana, 0.29);
        Allowances.PriceExtra(problem, ana, 12.5);

        Assert.Equal((29, 0.125, 3), (ana.ExtraUnits, ana.ExtraPricePerUnitPeriod, problem.Currency.Decimals));
    }

    [Theory]
    [InlineData(10, 2)]
    [InlineData(3, 0)]
    [InlineData(0, 1)]
    public void A_share_is_rounded_down(int capacity, int units)
    {
        var crane = new Resource { Capacity = capacity, Windows = { new CapacityWindow { Start = 5, Capacity = 4 } } };

        Allowances.AllowExtraShare(crane, 0.25);

        Assert.Equal(units, crane.ExtraUnits);
    }
}
