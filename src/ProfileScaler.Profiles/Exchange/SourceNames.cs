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
        var beforeParameters = signature.Split('(')[0].Trim();
        var afterReturnType = beforeParameters[(beforeParameters.LastIndexOf(' ') + 1)..];
        return afterReturnType.Replace("::", ".", StringComparison.Ordinal);
    }

    /// <summary>The path with forward slashes, and without steps that lead nowhere, such as <c>./</c>.</summary>
    public static string PlainPath(string path)
    {
        List<string> steps = [];
        foreach (var step in path.Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            if (step == ".." && steps.Count > 0 && steps[^1] != "..")
            {
                steps.RemoveAt(steps.Count - 1);
            }
            else if (step != ".")
            {
                steps.Add(step);
            }
        }

        var root = path.IndexOfAny(Separators) == 0 ? "/" : "";
        return root + string.Join('/', steps);
    }

    /// <summary>
    /// For each path, its shortest ending that no other path has, or else the whole path. It names a file only among
    /// these paths: <see cref="CheckoutMove"/> tells which files of two reports are the same.
    /// </summary>
    public static Dictionary<string, string> ShortestEndings(IReadOnlyCollection<string> paths)
    {
        var pathsWithEnding = paths.SelectMany(Endings).CountBy(ending => ending).ToDictionary();
        var shortest = new Dictionary<string, string>();
        foreach (var path in paths)
        {
            var uniqueEnding = Endings(path).FirstOrDefault(ending => pathsWithEnding[ending] == 1);
            shortest.Add(path, uniqueEnding ?? path);
        }

        return shortest;
    }

    /// <summary>The endings of <c>a/b/c</c> are <c>c</c>, <c>b/c</c> and <c>a/b/c</c>, in that order.</summary>
    private static IEnumerable<string> Endings(string path)
    {
        var parts = path.Split(Separators);
        return Enumerable.Range(1, parts.Length).Select(count => string.Join('/', parts[^count..]));
    }
}
