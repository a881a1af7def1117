using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace ProfileScaler.Source.Syntax;

/// <summary>Quotes code for reports: on one line, without comments, and cut short if it is long.</summary>
internal static partial class SyntaxText
{
    /// <summary>The most characters in a quotation, the ellipsis included.</summary>
    private const int LongestText = 120;

    extension(SyntaxTree tree)
    {
        /// <summary>Quotes the tokens that lie wholly within a span.</summary>
        public string OneLine(TextSpan span)
        {
            var tokens = tree.NodeAround(span).DescendantTokens(span).Where(token => span.Contains(token.Span));

            // One token more than there is room for characters is enough to show that the text must be cut.
            var firstTokens = tokens.Take(LongestText + 1);
            var joined = string.Concat(firstTokens.Select(WithSpacesForTrivia));
            var text = WhiteSpace().Replace(joined, " ").Trim();
            return Shortened(text);
        }
    }

    extension(SyntaxNode node)
    {
        /// <summary>Quotes the whole node.</summary>
        public string Text => node.SyntaxTree.OneLine(node.Span);
    }

    /// <summary>A token's text, with one space in place of the comments and white space on each side.</summary>
    private static string WithSpacesForTrivia(SyntaxToken token)
    {
        var before = token.HasLeadingTrivia ? " " : "";
        var after = token.HasTrailingTrivia ? " " : "";
        return before + token.Text + after;
    }

    private static string Shortened(string text)
    {
        if (text.Length <= LongestText)
        {
            return text;
        }

        // One place is left for the ellipsis. The cut must not fall between the two halves of a surrogate pair.
        var kept = LongestText - 1;
        if (char.IsHighSurrogate(text[kept - 1]))
        {
            kept--;
        }

        return text[..kept] + "…";
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex WhiteSpace();
}
