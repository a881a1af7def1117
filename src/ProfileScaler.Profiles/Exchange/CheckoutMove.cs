using System.Text.RegularExpressions;
using LinesByFile = System.Collections.Generic.Dictionary<string, System.Collections.Generic.HashSet<int>>;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// The change of folder that turns one coverage report's paths into another's. Two files are the same only if their
/// paths are equal after it. The method is the project's own; see docs/reference/tables.md.
/// <para>
/// One move serves a whole report, and its two folders each hold all their report's own source. So
/// <c>billing/index.js</c> cannot stand in for <c>search/index.js</c> beside a <c>main.js</c>. Where no such move is
/// found, files match only by their whole paths, and the rest count as never tested.
/// </para>
/// </summary>
/// <param name="From">The one report's checkout, with a final slash; empty for its working folder.</param>
/// <param name="To">The other's.</param>
internal sealed partial record CheckoutMove(string From, string To)
{
    public static CheckoutMove None { get; } = new(From: "", To: "");

    /// <summary>The move that pairs the most files and, among equals, keeps the most of their paths.</summary>
    public static CheckoutMove Between(LinesByFile source, LinesByFile target)
    {
        var ownSource = source.Keys.Where(path => !Installed().IsMatch(path)).ToList();
        var ownTarget = target.Keys.Where(path => !Installed().IsMatch(path)).ToList();
        var isOneCheckout = ownSource.Exists(target.ContainsKey);
        if (isOneCheckout)
        {
            return None;
        }

        var best = None;
        var mostPaired = 0;
        foreach (var move in Candidates(ownSource, ownTarget))
        {
            var paired = ownSource.FindAll(path => target.ContainsKey(move.Apply(path)));

            // Files that only share a name hardly ever have their code on the very same lines.
            var isBorneOut = paired.Exists(path => source[path].SetEquals(target[move.Apply(path)]));
            if (isBorneOut && paired.Count > mostPaired)
            {
                best = move;
                mostPaired = paired.Count;
            }
        }

        return best;
    }

    /// <summary>The path as the other report would give it.</summary>
    public string Apply(string path, LinesByFile target)
    {
        // The compiler's own headers, for one, stay where they are.
        return target.ContainsKey(path) ? path : Apply(path);
    }

    /// <summary>
    /// Paths cannot tell two checkouts from two folders of one program, if each report holds only one of the folders.
    /// This warns where that is likely: the folders lie side by side, or the paths share nothing but the files' names.
    /// </summary>
    public IEnumerable<string> Warnings(IEnumerable<string> sourcePaths)
    {
        if (!IsAbsolute(From) || !IsAbsolute(To))
        {
            yield break;
        }

        var fromSteps = From.TrimEnd('/').Split('/');
        var toSteps = To.TrimEnd('/').Split('/');
        var hasSameName = fromSteps[^1].Equals(toSteps[^1], StringComparison.OrdinalIgnoreCase);
        var isBelowTop = fromSteps.Length > 2;
        var areSideBySide = isBelowTop && fromSteps.SkipLast(1).SequenceEqual(toSteps.SkipLast(1));
        var sharesFolder = sourcePaths.Any(path => IsIn(From, path) && path.AsSpan(From.Length).Contains('/'));
        if (!hasSameName && (areSideBySide || !sharesFolder))
        {
            yield return $"{From} and {To} are taken as two checkouts of the same source. "
                + "If their files only share names, the result does not hold.";
        }
    }

    private static IEnumerable<CheckoutMove> Candidates(List<string> source, List<string> target)
    {
        var targetFolders = PossibleCheckouts(target);
        var moves = PossibleCheckouts(source).SelectMany(_ => targetFolders, (from, to) => new CheckoutMove(from, to));
        return moves.Where(move => !move.IsWithinOneTree()).OrderBy(move => move.From.Length + move.To.Length);
    }

    /// <summary>The folders that hold all the paths. A relative path already starts at its checkout.</summary>
    private static List<string> PossibleCheckouts(List<string> paths)
    {
        if (paths.Count == 0)
        {
            return [];
        }

        var first = paths[0];
        var slashes = Enumerable.Range(0, first.Length).Where(index => first[index] == '/');
        var folders = slashes.Select(index => first[..(index + 1)]).Prepend("");
        var possible = folders.Where(folder => IsAbsolute(first) ? IsAbsolute(folder) : LeadsOnlyUp(folder));
        return [.. possible.Where(folder => paths.TrueForAll(path => IsIn(folder, path)))];
    }

    private static bool IsAbsolute(string path) => path is ['/', ..] or [_, ':', '/', ..];

    private static bool LeadsOnlyUp(string folder) => folder.Split('/').All(step => step is "" or "..");

    private static bool IsIn(string folder, string path) =>
        path.StartsWith(folder, StringComparison.Ordinal) && IsAbsolute(folder) == IsAbsolute(path);

    /// <summary>A folder inside a checkout is a part of that checkout, and not a second one.</summary>
    private bool IsWithinOneTree() => IsAbsolute(From) && (IsIn(From, To) || IsIn(To, From));

    private string Apply(string path) => IsIn(From, path) ? To + path[From.Length..] : path;

    /// <summary>Matches the places of system headers and of packages, which lie outside any checkout.</summary>
    [GeneratedRegex(
        @"^/(usr/(local/)?(include|lib|lib64|share)|opt/(homebrew|rh)|nix|rustc|Library|Applications)/"
            + @"|^/opt/.*/include/|^.:/Program Files|/(\.cargo|\.rustup|\.nuget|\.conan2?|\.m2|site-packages)/",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Installed();
}
