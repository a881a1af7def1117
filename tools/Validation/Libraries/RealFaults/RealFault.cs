using System.Text.RegularExpressions;

namespace Validation.Libraries.RealFaults;

/// <summary>A fault that a library shipped, and that its maintainers later mended.</summary>
/// <param name="Library">The library.</param>
/// <param name="Faulty">A release that has the fault.</param>
/// <param name="Mended">A later release that does not.</param>
/// <param name="Summary">What goes wrong, and where the project records the fix.</param>
/// <param name="Sign">A pattern that the fault makes more or less frequent in an answer.</param>
/// <param name="Method">The method that the fix changed.</param>
internal sealed record RealFault(
    Library Library,
    string Faulty,
    string Mended,
    string Summary,
    string Sign,
    string Method
)
{
    public static readonly ImmutableArray<RealFault> All =
    [
        new(
            Library.Markdig,
            "0.26.0",
            "0.31.0",
            "A no-break space is not white space, so a cell keeps it (commit 0e26ec53)",
            @"\u00A0</t[dh]>",
            "Markdig.Helpers.CharHelper.IsWhitespace"
        ),
        new(
            Library.Markdig,
            "0.41.0",
            "0.44.0",
            "A backtick runs on into the next row, and the table is lost (notes of 0.43.0)",
            "<table",
            "Markdig.Parsers.Inlines.CodeInlineParser.Match"
        ),
        new(
            Library.Markdig,
            "1.1.3",
            "1.3.2",
            "An unmatched `*` or `^` in a cell corrupts the table (notes of 1.3.0)",
            "<t[dh][ >]|<sup>",
            "Markdig.Extensions.Tables.PipeTableParser.PostProcess"
        ),
        new(
            Library.Markdig,
            "1.3.2",
            "1.4.0",
            "A heading's name inside a link's text breaks the link (notes of 1.4.0)",
            @"</a>\]\(",
            "Markdig.Parsers.Inlines.LinkInlineParser.ProcessLinkReference"
        ),
    ];

    public bool ShowsIn(string faultyAnswer, string mendedAnswer) =>
        Regex.Count(faultyAnswer, Sign) != Regex.Count(mendedAnswer, Sign);
}
