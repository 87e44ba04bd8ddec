using EdaGrpc.Cli.Arguments;
using EdaGrpc.Engine.WhatIf;

namespace EdaGrpc.Cli.Planning;

/// <summary>Completes a search's options with what the other flags imply.</summary>
internal static class Goals
{
    /// <summary>
    /// Gives a search that only time limits to <c>auto</c>, where there is one. Any other stays with the default
    /// strategy, whose counted budgets repeat exactly.
    /// </summary>
    public static async Task PickStrategyAsync(
        SolveOptions options, Func<Task<IReadOnlyList<StrategyInfo>>> listStrategies)
    {
        const string Auto = "auto";
        var isCounted = options.HasMaxSchedules || options.HasGenerations || options.HasStallGenerations;
        var isTuned = options.Strategy.Length > 0 || options.StrategyOptions.Count > 0 || options.HasPopulation;
        if (!isCounted && !isTuned && (await listStrategies()).Any(strategy => strategy.Name == Auto))
        {
            options.Strategy = Auto;
        }
    }

    /// <param name="given">The options as typed, which stay as they are.</param>
    /// <param name="problem">The problem, with the flags applied.</param>
    /// <param name="choice">The plan that is wanted; null if it will be chosen later.</param>
    /// <param name="buysTime">Whether a flag allows extra work, and so asks what each day saved takes.</param>
    public static SolveOptions Complete(SolveOptions given, Problem problem, ChoiceFlags? choice, bool buysTime)
    {
        var options = given.Clone();
        if (choice?.FinishBy?.Confidence is not null)
        {
            options.Risk ??= new RiskOptions();
        }

        var wantsFewestChanges = choice?.Rule == ChoiceRule.FewestChanges;
        if (problem.Baseline is null && (wantsFewestChanges || options.Objectives.Contains(Objective.Changes)))
        {
            throw new CommandException(
                $"{(wantsFewestChanges ? "--plan" : "--objectives")}: Changes are counted against "
                + "a baseline, and the problem has none. Give the one agreed plan with --from.");
        }

        choice?.Validate(problem, options.Risk is not null);
        if (options.Objectives.Count > 0)
        {
            return options;
        }

        var wantsLeastExtra = choice?.Rule == ChoiceRule.LeastExtra;
        if (buysTime || wantsLeastExtra || (wantsFewestChanges && TradeOff.AllowsExtraWork(problem)))
        {
            ScenarioArguments.RequireValid(problem);
            options.Objectives.Add(
                wantsLeastExtra ? [Objective.Makespan, Objective.Extra] : TradeOff.DefaultObjectives(problem));
        }

        if (wantsFewestChanges)
        {
            options.Objectives.Add(
                options.Objectives.Count == 0 ? [Objective.Makespan, Objective.Changes] : [Objective.Changes]);
        }

        return options;
    }
}
