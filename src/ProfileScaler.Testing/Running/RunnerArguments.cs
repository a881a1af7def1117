using ProfileScaler.Input;

namespace ProfileScaler.Testing.Running;

/// <summary>The arguments for <c>dotnet test</c>, parted into those that the build must know and the rest.</summary>
internal sealed record RunnerArguments(string? Configuration, string? Framework)
{
    public ImmutableList<string> Properties { get; private init; } = [];

    public string? ResultsFolder { get; private init; }

    public ImmutableList<string> Others { get; private init; } = [];

    public RunnerArguments With(IEnumerable<string> words)
    {
        var parsed = this;
        for (var left = new Queue<string>(words); left.TryDequeue(out var word); )
        {
            if (word == "--")
            {
                return parsed with { Others = [.. parsed.Others, word, .. left] };
            }

            var parts = word.Split([':', '='], 2);
            string Value() =>
                parts.Length > 1 ? parts[1]
                : left.TryDequeue(out var next) ? next
                : throw new BadInputException($"{word} needs a value after it.");
            parsed = parts[0] switch
            {
                "-c" or "--configuration" => parsed with { Configuration = Value() },
                "-f" or "--framework" => parsed with { Framework = Value() },
                "-p" or "/p" or "-property" or "--property" => parsed with
                {
                    Properties = parsed.Properties.Add($"-property:{Value()}"),
                },
                "--results-directory" => parsed with
                {
                    ResultsFolder = Path.Combine(Environment.CurrentDirectory, Value()),
                },
                "--no-build" or "--no-restore" => parsed,
                "-o" or "--output" or "--artifacts-path" => throw new BadInputException(
                    $"'test' builds in a temporary folder of its own. Leave out {parts[0]}."
                ),
                "-r" or "--runtime" or "-a" or "--arch" or "--os" => throw new BadInputException(
                    $"'test' does not take {parts[0]}. Write -p:RuntimeIdentifier=RID instead."
                ),
                _ => parsed with { Others = parsed.Others.Add(word) },
            };
        }

        return parsed;
    }
}
