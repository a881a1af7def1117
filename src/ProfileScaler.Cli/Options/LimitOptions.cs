using System.CommandLine;
using ProfileScaler.Flow;

namespace ProfileScaler.Cli.Options;

/// <summary>The options that say what the user knows of loops, recursion and calls.</summary>
internal sealed class LimitOptions
{
    private readonly Option<string?> file = Flags.Optional(
        "--limits",
        "FILE",
        "Loop bounds, recursion depths, call rates and marks."
    );
    private readonly Option<long?> assumed = Flags.Count(
        "--assume-loops",
        "Assume this bound for every loop that has no other."
    );

    public IEnumerable<Symbol> Symbols => [file, assumed];

    public string? PathIn(Invocation given) => given.Find(file);

    public FlowOptions Read(Invocation given) =>
        new()
        {
            Limits = PathIn(given) is { } path ? LimitsFile.Read(path) : null,
            AssumedLoopBound = given.Find(assumed),
        };
}
