using System.Globalization;
using System.Text.RegularExpressions;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Source.Comments;

/// <summary>
/// What a <c>// profilescaler:</c> comment states: either a loop's bound or a mark. A malformed comment has neither.
/// The forms are listed under "Source comments" in docs/reference/worst-case.md.
/// </summary>
/// <param name="Bound">The number in <c>bound 16</c>.</param>
/// <param name="Mark">One of <c>defensive</c>, <c>initialization</c>, <c>calls 2.5</c> and <c>depth 8</c>.</param>
internal sealed partial record LimitComment(long? Bound = null, Mark? Mark = null)
{
    public const string Tag = "profilescaler";

    private const string OpeningAndTag = @"^/[/*]+\s*profilescaler\s*";

    // Without its colon, a comment is taken as meant for this tool only if a keyword follows. It is then malformed.
    private const string ColonOrKeyword = @"(?:(?<colon>:)|(?=(?:bound|defensive|initiali[sz]ation|calls|depth)\b))";
    private const string WordsAndClosing = @"(?<words>.*?)(?:\*/)?$";

    private static readonly LimitComment Malformed = new();

    /// <summary>Reads a C# comment, delimiters included. Null if it is not meant for this tool.</summary>
    public static LimitComment? Parse(string comment)
    {
        var match = CSharpPattern().Match(comment);
        if (!match.Success)
        {
            return null;
        }

        if (!match.Groups["colon"].Success)
        {
            return Malformed;
        }

        // A null list of separators splits at any white space.
        var text = match.Groups["words"].Value.ToUpperInvariant();
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words switch
        {
            ["BOUND", var number] => ParseBound(number),
            ["DEFENSIVE"] => new LimitComment(Mark: new Mark(MarkKind.Defensive)),
            ["INITIALIZATION" or "INITIALISATION"] => new LimitComment(Mark: new Mark(MarkKind.Initialization)),
            ["CALLS", var number] => ParseCalls(number),
            ["DEPTH", var number] => ParseDepth(number),
            _ => Malformed,
        };
    }

    /// <summary>The warning for a comment that cannot be applied.</summary>
    public static string Warning(string path, int line, string problem) =>
        $"{path}, line {line}: this profilescaler comment cannot be applied. {problem}";

    /// <summary>A warning for each such comment in an F# or VB file, where they are not read.</summary>
    public static IEnumerable<string> WarningsForOtherLanguage(SourceFile file)
    {
        const string Problem = "Such comments are read only in C#. State the limit in a limits file.";
        foreach (var (index, line) in file.Lines.Index())
        {
            if (OtherLanguagePattern().IsMatch(line))
            {
                yield return Warning(file.Path, index + 1, Problem);
            }
        }
    }

    private static LimitComment ParseBound(string text)
    {
        var bound = ParseDigits(text);
        return bound is null ? Malformed : new LimitComment(Bound: bound);
    }

    private static LimitComment ParseCalls(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var calls);
        if (!isNumber || !double.IsFinite(calls) || calls < 0)
        {
            return Malformed;
        }

        return new LimitComment(Mark: new Mark(MarkKind.Calls, calls));
    }

    private static LimitComment ParseDepth(string text)
    {
        var depth = ParseDigits(text);
        if (depth is null or 0)
        {
            return Malformed;
        }

        return new LimitComment(Mark: new Mark(MarkKind.Depth, depth.Value));
    }

    /// <summary>A whole number without a sign, or null for any other text.</summary>
    private static long? ParseDigits(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    [GeneratedRegex(
        OpeningAndTag + ColonOrKeyword + WordsAndClosing,
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant
    )]
    private static partial Regex CSharpPattern();

    // A comment opens with // or (* in F#, and with an apostrophe in VB.
    [GeneratedRegex(@"(?://|'|\(\*)\s*profilescaler\s*:", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherLanguagePattern();
}
