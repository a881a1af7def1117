using ProfileScaler.Input;

namespace ProfileScaler.Testing.Running;

/// <summary>The arguments for <c>dotnet test</c>, parted into those that this tool must know and the rest.</summary>
internal sealed record RunnerArguments(string? Configuration, string? Framework)
{
    /// <summary>MSBuild properties, each as a whole <c>-property:</c> argument.</summary>
    public ImmutableList<string> Properties { get; private init; } = [];

    public bool NoBuild { get; private init; }

    public bool NoRestore { get; private init; }

    public string? ResultsFolder { get; private init; }

    /// <summary>The user's <c>--filter</c> expression.</summary>
    public string? Filter { get; private init; }

    /// <summary>
    /// The options, with their values, that a second run of the failed tests leaves out. That run must not overwrite
    /// the user's reports, and it has a choice of tests of its own.
    /// </summary>
    public ImmutableList<string> FirstRunOnly { get; private init; } = [];

    public ImmutableList<string> Others { get; private init; } = [];

    /// <summary>A second <c>--</c> and all after it, which must stay last.</summary>
    public ImmutableList<string> Trailing { get; private init; } = [];

    /// <exception cref="BadInputException">An option lacks its value, or cannot be honoured.</exception>
    public RunnerArguments With(IEnumerable<string> words)
    {
        var parsed = this;
        var left = new Queue<string>(words);
        while (left.Count > 0 && left.Peek() != "--")
        {
            parsed = parsed.WithNext(left);
        }

        return parsed with
        {
            Trailing = [.. left],
        };
    }

    // Other options of xunit, such as --filter-trait, only narrow a choice of methods, and so can stay.
    private static bool IsForPlatformsFirstRun(string option) =>
        option
            is "--treenode-filter"
                or "--filter-method"
                or "--filter-query"
                or "--filter-uid"
                or "--junit-output-path"
        || option.StartsWith("--report-", StringComparison.Ordinal)
        || option.StartsWith("--coverage", StringComparison.Ordinal);

    /// <summary>Takes the words up to the next option. Microsoft.Testing.Platform allows any number.</summary>
    private static List<string> TakeValues(Queue<string> left)
    {
        var values = new List<string>();
        while (left.Count > 0 && !left.Peek().StartsWith('-'))
        {
            values.Add(left.Dequeue());
        }

        return values;
    }

    /// <summary>
    /// Takes one option from the queue, with its value. That follows a colon, an equals sign or a space.
    /// </summary>
    private RunnerArguments WithNext(Queue<string> left)
    {
        var word = left.Dequeue();
        var parts = word.Split([':', '='], 2);
        var option = parts[0];

        string TakeValue()
        {
            if (parts.Length > 1)
            {
                return parts[1];
            }

            return left.Count > 0 ? left.Dequeue() : throw new BadInputException($"{word} needs a value after it.");
        }

        return option switch
        {
            "-c" or "--configuration" => this with { Configuration = TakeValue() },
            "-f" or "--framework" => this with { Framework = TakeValue() },
            "-p" or "/p" or "-property" or "--property" => this with
            {
                Properties = Properties.Add($"-property:{TakeValue()}"),
            },
            "--no-build" => this with { NoBuild = true },
            "--no-restore" => this with { NoRestore = true },
            "--results-directory" => this with
            {
                ResultsFolder = Path.Combine(Environment.CurrentDirectory, TakeValue()),
            },
            "--filter" => this with { Filter = TakeValue() },
            "-l" or "--logger" or "--collect" => this with { FirstRunOnly = [.. FirstRunOnly, option, TakeValue()] },
            _ when IsForPlatformsFirstRun(option) => this with
            {
                FirstRunOnly = [.. FirstRunOnly, word, .. TakeValues(left)],
            },
            "-o" or "--output" or "--artifacts-path" => throw new BadInputException(
                $"'test' runs a copy of the build's own output. Leave out {option}, or write -p:ArtifactsPath=DIR."
            ),
            "-r" or "--runtime" or "-a" or "--arch" or "--os" => throw new BadInputException(
                $"'test' does not take {option}. Write -p:RuntimeIdentifier=RID instead."
            ),
            _ => this with { Others = Others.Add(word) },
        };
    }
}
