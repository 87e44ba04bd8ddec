using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace EdaGrpc.Cli.Arguments;

/// <summary>Declares options and arguments in one line each.</summary>
internal static class Flag
{
    public static Option<T> Add<T>(Command command, string name, string? valueName, string description)
    {
        var option = new Option<T>(name) { HelpName = valueName, Description = description };
        option.Validators.Add(result =>
        {
            // The parser would take the next option for this one's missing value.
            if (result.Tokens.FirstOrDefault(token => token.Value is ['-', '-', ..]) is { } next)
            {
                result.AddError($"{name} needs a value, but is followed by '{next.Value}'.");
            }
        });
        command.Options.Add(option);
        return option;
    }

    /// <summary>
    /// An option with a parser of our own, which returns null for text that is not what is <paramref name="expected"/>.
    /// </summary>
    public static Option<T?> Add<T>(
        Command command, string name, string valueName, string description, Func<string, T?> parse, string expected)
    {
        var option = Add<T?>(command, name, valueName, description);
        option.Arity = ArgumentArity.ExactlyOne;
        option.CustomParser = result =>
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError($"{name} takes {expected}, not '{result.Tokens[0].Value}'.");
            }

            return value;
        };
        return option;
    }

    public static Option<T?> Count<T>(Command command, string name, string description)
        where T : struct, IParsable<T> => Add<T?>(
            command, name, "N", description,
            text => T.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : null, "a whole number");

    public static Option<bool> Json(Command command, string description) => Switch(command, "--json", description);

    public static Option<bool> Switch(Command command, string name, string description)
    {
        var option = Add<bool>(command, name, null, description);
        option.Arity = ArgumentArity.Zero;
        return option;
    }

    public static Argument<T> Positional<T>(Command command, string name, string description)
    {
        var argument = new Argument<T>(name) { Description = description };
        argument.Arity = typeof(T).IsArray ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne;
        argument.Validators.Add(RefuseUnknownOptions);
        command.Arguments.Add(argument);
        return argument;
    }

    // The parser would take a misspelt option for a file, and the search would run without it.
    private static void RefuseUnknownOptions(ArgumentResult result)
    {
        foreach (var token in result.Tokens.Where(token => token.Value is ['-', _, ..] && !File.Exists(token.Value)))
        {
            result.AddError($"There is no option '{token.Value}'.");
        }
    }
}
