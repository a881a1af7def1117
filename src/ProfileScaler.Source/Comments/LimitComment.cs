using System.Globalization;
using System.Text.RegularExpressions;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Source.Comments;

/// <summary>What a <c>// profilescaler:</c> comment states: a loop's bound, a mark, or if it is malformed, neither.</summary>
internal sealed partial record LimitComment(long? Bound = null, Mark? Mark = null)
{
    public const string Tag = "profilescaler";

    /// <summary>Null if the comment is not meant for this tool.</summary>
    public static LimitComment? Parse(string comment) =>
        Pattern().Match(comment) is not { Success: true } match
            ? null
            : match
                .Groups["words"]
                .Value.ToUpperInvariant()
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
            {
                _ when !match.Groups["colon"].Success => new(),
                ["BOUND", var text] when Whole(text) is { } bound => new(bound),
                ["DEFENSIVE"] => new(Mark: new(MarkKind.Defensive)),
                ["INITIALIZATION" or "INITIALISATION"] => new(Mark: new(MarkKind.Initialization)),
                ["CALLS", var text]
                    when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var calls)
                        && double.IsFinite(calls)
                        && calls >= 0 => new(Mark: new(MarkKind.Calls, calls)),
                ["DEPTH", var text] when Whole(text) is { } depth and > 0 => new(Mark: new(MarkKind.Depth, depth)),
                _ => new(),
            };

    public static string Warning(string path, int line, string problem) =>
        $"{path}, line {line}: this profilescaler comment cannot be applied. {problem}";

    /// <summary>Warnings for the comments of an F# or VB file.</summary>
    public static IEnumerable<string> InOtherLanguage(SourceFile file) =>
        from line in file.Lines.Index()
        where OtherLanguagePattern().IsMatch(line.Item)
        select Warning(
            file.Path,
            line.Index + 1,
            "Such comments are read only in C#. State the limit in a limits file."
        );

    private static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    // Without its colon, a comment is taken as meant for this tool only if a keyword follows.
    [GeneratedRegex(
        @"^/[/*]+\s*profilescaler\s*(?:(?<colon>:)|(?=(?:bound|defensive|initiali[sz]ation|calls|depth)\b))(?<words>.*?)(?:\*/)?$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();

    [GeneratedRegex(@"(?://|'|\(\*)\s*profilescaler\s*:", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherLanguagePattern();
}
