using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Doubts;

/// <summary>Profiles of a program with one demand method, each with one thing known against it.</summary>
internal static class DoubtedProfiles
{
    /// <summary>The words by which each doubt is known, after the profile's name.</summary>
    public static readonly Dictionary<string, string> Findings = new()
    {
        ["failures"] = "records 2 failures",
        ["incomplete"] = "is incomplete",
        ["counted-twice"] = "counts some executions twice",
        ["estimated"] = "has estimated lengths",
    };

    public static Profile Sound(long demands, bool estimated = false)
    {
        var segment = new Segment
        {
            Length = 10,
            Statements = [new Statement(0, new SourceSpan(7, 1, 7, 9), StatementRole.Start)],
        };
        var map = new AssemblyMap("Shop", [new MethodMap("k", "Serve", "Serve", [segment]) { IsDemand = true }])
        {
            Documents = [new SourceDocument("Shop.cs", null)],
            LengthsEstimated = estimated,
        };
        var build = new AssemblyCounts(new PackedMap(map), [demands], 0);
        return Recordings.Of(demands, build) with { KeptDemands = [KeptDemand.OfAll([build])] };
    }

    public static Profile With(string doubt) =>
        Sound(100, estimated: doubt == "estimated") with
        {
            Failures = doubt == "failures" ? 2 : 0,
            Complete = doubt != "incomplete",
            CountsTwice = doubt == "counted-twice",
        };

    /// <summary>Runs a command line in which a word that starts with @ is a path in the folder.</summary>
    public static Outcome Run(this ScratchFolder scratch, string line) =>
        Command.Run([.. line.Split(' ').Select(word => word.StartsWith('@') ? scratch[word[1..]] : word)]);

    public static string Warnings(this Outcome outcome) =>
        string.Join('\n', outcome.Json.GetProperty("warnings").EnumerateArray());
}
