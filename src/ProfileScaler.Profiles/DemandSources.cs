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

    /// <summary>Each HTTP request, but for those whose paths the user left out.</summary>
    Requests = 16,

    /// <summary>Set beside <see cref="Requests"/> if the parts of a sum left out different paths.</summary>
    OtherRequests = 32,
}

/// <summary>Puts <see cref="DemandSources"/> into words for the user.</summary>
internal static class DemandSourceNames
{
    public static string Describe(this DemandSources sources)
    {
        var present = Enum.GetValues<DemandSources>().Where(source => sources.HasFlag(source));
        return Wording.List(present.Select(NameOf));
    }

    /// <summary>Whether T is the count of some segments: those that start the demand methods, or a request.</summary>
    public static bool AreCounted(this DemandSources sources) =>
        sources is DemandSources.DemandMethods or DemandSources.Requests;

    /// <summary>Warns if requests were added to demands of another kind, which may be far lighter.</summary>
    public static void WarnOfMixture(this DemandSources sources, Action<string>? warn)
    {
        if (sources.HasFlag(DemandSources.Requests) && sources != DemandSources.Requests)
        {
            warn?.Invoke(
                $"The profile adds up unlike demands: {sources.Describe()}. Its rates are for that mixture, and can be "
                    + "too low for one kind alone. Keep recordings apart unless they have the same settings."
            );
        }
    }

    private static string NameOf(DemandSources source) =>
        source switch
        {
            DemandSources.DemandMethods => "calls of the demand methods",
            DemandSources.Tests => "tests",
            DemandSources.Runs => "runs of the program",
            DemandSources.Requests => "HTTP requests",
            DemandSources.OtherRequests => "HTTP requests with other paths left out",
            _ => "as given",
        };
}
