using System.Globalization;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Imopse;

/// <summary>iMOPSE's <c>.def</c>: people with salaries and skills, and tasks that each need one of them.</summary>
internal sealed class ImopseFormat : IProblemFormat
{
    public string Name => "imopse";

    public bool Recognises(SourceFile file) => file.HasLineStartingWith("General characteristics:");

    public Problem Read(Import import)
    {
        var words = new WordScanner(import.File);
        words.SkipPast("General characteristics:");
        var tasks = Declared(words, "Tasks:");
        var people = Declared(words, "Resources:");
        var links = Declared(words, "Precedence relations:");
        import.Reserve((3L * tasks) + people);
        var problem = new Problem { Name = import.File.Title };

        words.SkipPast("ResourceID");
        while (problem.Resources.Count < people)
        {
            problem.Resources.Add(ReadPerson(words, $"person {problem.Resources.Count + 1} of {people}", import));
        }

        if (words.NextIsNumber())
        {
            words.Word("a person");
            throw words.Error($"This is one person more than the {people} that the file declares.");
        }

        words.SkipPast("TaskID");
        while (problem.Activities.Count < tasks)
        {
            ReadTask(words, $"task {problem.Activities.Count + 1} of {tasks}", problem, import);
        }

        if (words.NextIsNumber())
        {
            words.EndFile();
        }

        if (problem.Links.Count != links)
        {
            import.Warnings.Add(
                $"{import.File.Name} declares {links} precedence relations, but lists {problem.Links.Count}.");
        }

        return problem;
    }

    private static int Declared(WordScanner words, string label)
    {
        var line = words.SkipPast(label);
        return words.Parse(line[(line.IndexOf(':') + 1)..].Trim(), $"a count after '{label}'", 0, Import.MaxParts);
    }

    private static Resource ReadPerson(WordScanner words, string which, Import import)
    {
        var person =
            new Resource { Id = $"{words.Number($"the id of {which}")}", Kind = ResourceKind.Renewable, Capacity = 1 };
        var salary = words.Word($"the salary of {which}");
        person.PricePerUnitPeriod = decimal.TryParse(salary, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var rate)
            ? (double)rate
            : throw words.Error($"Expected a salary such as 56.2, but found {Excerpt.Of(salary)}.");
        while (!words.AtEndOfLine)
        {
            import.Reserve(1);
            person.Skills.Add(ReadSkill(words));
        }

        return person;
    }

    private static void ReadTask(WordScanner words, string which, Problem problem, Import import)
    {
        var id = $"{words.Number($"the id of {which}")}";
        var mode = new Mode { Duration = words.NumberInRow("a duration") };
        do
        {
            import.Reserve(1);
            var skill = ReadSkill(words);
            mode.SkillNeeds.Add(new SkillNeed { Skill = skill.Name, Level = skill.Level });
        }
        while (!words.AtEndOfLine && words.Peek().Contains(':'));

        problem.Activities.Add(new Activity { Id = id, Modes = { mode } });
        while (!words.AtEndOfLine)
        {
            import.Reserve(1);
            problem.Links.Add(new Link { Predecessor = $"{words.Number("a predecessor")}", Successor = id });
        }
    }

    private static Skill ReadSkill(WordScanner words)
    {
        var word = words.Word("a skill");
        var colon = word.IndexOf(':');
        return colon < 1 ? throw words.Error($"Expected a skill such as 'Q4: 1', but found {Excerpt.Of(word)}.") : new Skill
        {
            Name = word[..colon].ToString(),
            Level = colon == word.Length - 1 ? words.NumberInRow("a skill's level") : words.Parse(
                word[(colon + 1)..], "a skill's level"),
        };
    }
}
