using ProfileScaler.Input;

namespace ProfileScaler.Profiles.Windows;

/// <summary>
/// Finds the globs of <c>--exclude-path</c> that have matched no request in any process. Such a glob may be misspelt,
/// and the requests that it was meant for would then raise T and lower every rate.
/// </summary>
internal sealed class ExcludedPathTally
{
    private readonly Dictionary<string, bool> hasMatched = [];

    public void Add(CountedProcess process)
    {
        foreach (var glob in process.LeftOutRequests.SelectMany(module => module.Methods()))
        {
            hasMatched[glob.Method.Name] = hasMatched.GetValueOrDefault(glob.Method.Name) || glob.Counts[0] > 0;
        }
    }

    public void WarnOfUnmatched(Action<string>? warn)
    {
        var unmatched = hasMatched.Where(entry => !entry.Value).Select(entry => $"'{entry.Key}'").ToList();
        if (unmatched.Count > 0)
        {
            warn?.Invoke(
                $"No request has matched --exclude-path {Wording.List(unmatched, "or")}. If a glob is misspelt, the "
                    + "requests that it was meant for count as demands, and make the rates too low."
            );
        }
    }
}
