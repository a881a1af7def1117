using ProfileScaler.Input.Files;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Brings the names that coverage tools write to one form.</summary>
internal static class SourceNames
{
    private static readonly char[] Separators = ['/', '\\'];

    /// <summary>What Cobertura calls the class of functions that have none.</summary>
    public static string ClassOfFile(string path) => Paths.FileName(path).Replace('.', '_');

    /// <summary>Turns <c>System.Void Shop.Till::Pay(System.Int32)</c> into <c>Shop.Till.Pay</c>.</summary>
    public static string Method(string signature)
    {
        var name = signature.Split('(')[0].Trim();
        return name[(name.LastIndexOf(' ') + 1)..].Replace("::", ".", StringComparison.Ordinal);
    }

    /// <summary>The shortest ending of each path that no other has, which does not depend on the checkout folder.</summary>
    public static Dictionary<string, string> ShortestEndings(IReadOnlyCollection<string> paths)
    {
        var uses = paths.SelectMany(Endings).CountBy(ending => ending).ToDictionary();
        return paths.ToDictionary(
            path => path,
            path => Endings(path).FirstOrDefault(ending => uses[ending] == 1, path)
        );
    }

    private static IEnumerable<string> Endings(string path)
    {
        var parts = path.Split(Separators);
        return Enumerable.Range(1, parts.Length).Select(count => string.Join('/', parts[^count..]));
    }
}
