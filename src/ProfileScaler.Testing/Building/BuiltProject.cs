using System.Diagnostics;

namespace ProfileScaler.Testing.Building;

/// <summary>One project, built for one framework.</summary>
internal sealed record BuiltProject(
    string Project,
    string Assembly,
    string Framework,
    string Configuration,
    bool IsTest,
    bool NeedsPlatform
)
{
    public string Output => Path.GetDirectoryName(Assembly)!;

    /// <summary>Reads what Elsewhere.targets wrote.</summary>
    public static BuiltProject Read(string path)
    {
        var facts = File.ReadLines(path)
            .Select(line => line.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        bool Holds(string fact) => facts[fact].Equals("true", StringComparison.OrdinalIgnoreCase);
        var assembly = Path.GetFullPath(facts["Assembly"]);
        return new BuiltProject(
            facts["Project"],
            assembly,
            facts["Framework"],
            facts["Configuration"],
            IsTest: Holds("IsTest") || Holds("IsPlatform"),
            NeedsPlatform: Holds("IsPlatform")
                && (Holds("IsBridged") || !AlsoRunsUnderVSTest(Path.GetDirectoryName(assembly)!))
        );
    }

    // From version 2, Microsoft.Testing.Platform refuses to be run by VSTest.
    private static bool AlsoRunsUnderVSTest(string output) =>
        File.Exists(Path.Combine(output, "testhost.dll"))
        && Path.Combine(output, "Microsoft.Testing.Platform.dll") is var platform
        && (!File.Exists(platform) || FileVersionInfo.GetVersionInfo(platform).FileMajorPart < 2);
}
