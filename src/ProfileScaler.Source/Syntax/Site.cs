using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Syntax;

/// <summary>Where a statement or brace starts, both in the compiled method and in the syntax tree.</summary>
/// <param name="Segment">The index of the segment in which its code starts.</param>
/// <param name="Statement">The statement as the PDB gives it, which may be just a part, such as a loop's test.</param>
/// <param name="Span">Its text in the file.</param>
/// <param name="Token">The first token of that text.</param>
internal sealed record Site(int Segment, Statement Statement, TextSpan Span, SyntaxToken Token)
{
    /// <summary>The innermost node that holds the first token. It may be smaller than the statement.</summary>
    public SyntaxNode Node => Token.Parent!;

    /// <summary>The innermost node that holds all of the text.</summary>
    public SyntaxNode Holder => Node.InnermostAround(Span);

    public bool IsBrace => Statement.Role == StatementRole.Brace;

    /// <summary>Whether all of the site's text lies within a node.</summary>
    public bool IsIn(SyntaxNode node) => node.SyntaxTree == Token.SyntaxTree && node.Span.Contains(Span);
}
