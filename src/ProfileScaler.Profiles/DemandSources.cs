using ProfileScaler.Input;

namespace ProfileScaler.Profiles;

/// <summary>What was counted as a demand. A merged profile can have several.</summary>
[Flags]
internal enum DemandSources
{
    Given = 1,
    DemandMethods = 2,
    Tests = 4,
    Runs = 8,
}

internal static class DemandSourceNames
{
    public static string Describe(this DemandSources sources) =>
        Wording.List(
            Enum.GetValues<DemandSources>()
                .Where(source => sources.HasFlag(source))
                .Select(source =>
                    source switch
                    {
                        DemandSources.DemandMethods => "calls of the demand methods",
                        DemandSources.Tests => "tests",
                        DemandSources.Runs => "runs of the program",
                        _ => "as given",
                    }
                )
        );
}
