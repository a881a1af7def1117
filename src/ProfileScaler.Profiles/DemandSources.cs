using ProfileScaler.Input;

namespace ProfileScaler.Profiles;

/// <summary>What was counted as a demand. A merged profile can have several.</summary>
[Flags]
internal enum DemandSources
{
    /// <summary>The user stated the number of demands.</summary>
    Given = 1,

    /// <summary>Each call of a method that the user named with <c>--demand</c>.</summary>
    DemandMethods = 2,

    /// <summary>Each test of a suite.</summary>
    Tests = 4,

    /// <summary>Each run of the program.</summary>
    Runs = 8,
}

/// <summary>Puts <see cref="DemandSources"/> into words for the user.</summary>
internal static class DemandSourceNames
{
    public static string Describe(this DemandSources sources)
    {
        var present = Enum.GetValues<DemandSources>().Where(source => sources.HasFlag(source));
        return Wording.List(present.Select(NameOf));
    }

    private static string NameOf(DemandSources source) =>
        source switch
        {
            DemandSources.DemandMethods => "calls of the demand methods",
            DemandSources.Tests => "tests",
            DemandSources.Runs => "runs of the program",
            _ => "as given",
        };
}
