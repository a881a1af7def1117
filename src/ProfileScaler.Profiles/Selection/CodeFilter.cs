using System.Collections.Concurrent;
using ProfileScaler.Input;

namespace ProfileScaler.Profiles.Selection;

/// <summary>
/// Applies <c>--include</c> and <c>--exclude</c>, at instrumentation and in analysis; where both match, the exclusion
/// wins. It also notes which globs have matched anything, since one that matches nothing is most likely misspelt.
/// Several threads may use it at once.
/// </summary>
internal sealed class CodeFilter(IEnumerable<string> includes, IEnumerable<string> excludes)
{
    private readonly List<CodeGlob> includes = [.. includes.Select(text => new CodeGlob("--include", text))];
    private readonly List<CodeGlob> excludes = [.. excludes.Select(text => new CodeGlob("--exclude", text))];
    private readonly ConcurrentDictionary<CodeGlob, bool> matched = [];

    /// <summary>Whether there is no glob, so that all code is selected.</summary>
    public bool IsEmpty => includes.Count == 0 && excludes.Count == 0;

    /// <summary>The globs that have matched anything so far, each with its option.</summary>
    public IEnumerable<string> Matched => matched.Keys.Select(glob => glob.ToString());

    /// <summary>Takes over the <see cref="Matched"/> of another filter with the same globs.</summary>
    public void NoteMatched(IReadOnlyList<string> globs) =>
        NoteMatches(includes.Concat(excludes).Where(glob => globs.Contains(glob.ToString())));

    /// <summary>Whether any of an assembly may be counted. Notes the globs that name the whole of it.</summary>
    /// <param name="assembly">Its name.</param>
    /// <param name="byDefault">Whether it is counted when there is no <c>--include</c>.</param>
    public bool Chooses(string assembly, bool byDefault)
    {
        NoteMatches(includes.Concat(excludes).Where(glob => glob.CoversWhole(assembly)));

        var isIncluded = includes.Count == 0 ? byDefault : includes.Exists(glob => glob.Concerns(assembly));
        var isExcluded = excludes.Exists(glob => glob.CoversWhole(assembly));
        return isIncluded && !isExcluded;
    }

    /// <summary>Whether some code is in scope. Notes the globs that name it.</summary>
    public bool Selects(CodeName code)
    {
        var including = includes.FindAll(glob => glob.Covers(code));
        var excluding = excludes.FindAll(glob => glob.Covers(code));
        NoteMatches(including.Concat(excluding));

        // To leave out code that may be meant could hide a hole, so a row that names no type stays.
        var isIncluded = includes.Count == 0 || including.Count > 0 || includes.Exists(glob => glob.CannotTell(code));
        return isIncluded && excluding.Count == 0;
    }

    /// <summary>Call it once every assembly and type has been asked about.</summary>
    /// <param name="assemblies">The names to offer in the message.</param>
    /// <param name="noteIdleExclusion">If given, it is told of each such exclusion, which is then no error.</param>
    /// <exception cref="BadInputException">A glob has matched nothing.</exception>
    public void RequireAllMatched(IEnumerable<string> assemblies, Action<string>? noteIdleExclusion = null)
    {
        var required = noteIdleExclusion is null ? includes.Concat(excludes) : includes;
        var unused = required.FirstOrDefault(glob => !matched.ContainsKey(glob));
        if (unused is not null)
        {
            var names = assemblies.ToList();
            var advice =
                names.Count == 0
                    ? "No assembly is named here. Write a segment's name, a file's name or [*]Namespace.Type, "
                        + "with * for any text."
                    : "Write an assembly name, or [assembly]Namespace.Type, with * for any text. "
                        + $"The assemblies here are {Wording.List(names)}.";
            throw new BadInputException($"{unused} matches nothing. {advice}");
        }

        foreach (var glob in excludes.Where(glob => !matched.ContainsKey(glob)))
        {
            noteIdleExclusion?.Invoke($"{glob} matches nothing here, and so leaves nothing out.");
        }
    }

    /// <summary>The options, as the user wrote them.</summary>
    public override string ToString() => string.Join(' ', includes.Concat(excludes));

    private void NoteMatches(IEnumerable<CodeGlob> globs)
    {
        foreach (var glob in globs)
        {
            matched[glob] = true;
        }
    }
}
