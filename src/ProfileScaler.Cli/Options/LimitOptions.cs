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
    private readonly Option<long?> assumedLoopBound = Flags.Count(
        "--assume-loops",
        "Assume this bound for every loop that has no other."
    );

    private readonly Option<bool> assumeMeans = Flags.Switch(
        "--assume-means",
        "Take all repetition that has no other limit at its mean in the tests."
    );

    public IEnumerable<Symbol> Symbols => [file, assumedLoopBound, assumeMeans];

    /// <summary>The path given with <c>--limits</c>, or null if there is none.</summary>
    public string? FilePath(Invocation given) => given.Optional(file);

    /// <summary>Reads the options, and the limits file if one is named.</summary>
    public FlowOptions Read(Invocation given)
    {
        var path = FilePath(given);
        var limits = path is null ? null : LimitsFile.Read(path);
        return new FlowOptions
        {
            Limits = limits,
            AssumedLoopBound = given.Optional(assumedLoopBound),
            AssumeObservedMeans = given.IsSet(assumeMeans),
        };
    }
}
