using System.Security.Cryptography;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source;

/// <summary>
/// Hashes the text of each declaration that can hold code, so that it is known again after an edit elsewhere in its
/// file.
/// </summary>
internal static class SourceMembers
{
    /// <summary>How many of the first bytes of the SHA-256 hash are kept.</summary>
    private const int HashBytes = 8;

    /// <summary>A file's declarations, in the order of its text.</summary>
    public static ImmutableArray<SourceMember> In(SyntaxTree tree, NamedConstants constants)
    {
        var nodes = tree.GetRoot().DescendantNodes(descendIntoChildren: HoldsDeclarations).ToList();
        var spans = nodes.Select(CodeSpanOf).OfType<TextSpan>().ToList();

        // All the top-level statements are compiled to one method, so they count as one declaration.
        var topLevel = nodes.FindAll(node => node is GlobalStatementSyntax);
        if (topLevel.Count > 0)
        {
            spans.Add(TextSpan.FromBounds(topLevel[0].SpanStart, topLevel[^1].Span.End));
        }

        var members = spans.Select(span => Describe(tree, span, constants.In(tree, span)));
        return [.. members.OrderBy(member => (member.Span.Line, member.Span.Column))];
    }

    private static bool HoldsDeclarations(SyntaxNode node) =>
        node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax;

    /// <summary>The text of a declaration that can hold code, or null for any other node.</summary>
    private static TextSpan? CodeSpanOf(SyntaxNode node)
    {
        if (node is BaseMethodDeclarationSyntax or BasePropertyDeclarationSyntax or BaseFieldDeclarationSyntax)
        {
            return node.Span;
        }

        // A primary constructor's code is in the type's heading, which ends with any arguments to its base class.
        if (node is TypeDeclarationSyntax { ParameterList: not null } type)
        {
            var lastPart = type.BaseList?.Span ?? type.ParameterList.Span;
            return TextSpan.FromBounds(type.SpanStart, lastPart.End);
        }

        return null;
    }

    private static SourceMember Describe(SyntaxTree tree, TextSpan span, List<string> constants)
    {
        // A checkout with other line endings must give the same hash.
        var text = tree.GetText().ToString(span).ReplaceLineEndings("\n");
        return new SourceMember(tree.ToSourceSpan(span), HashOf(text))
        {
            Constants = constants.Count == 0 ? null : HashOf(string.Join('\n', constants)),
        };
    }

    private static string HashOf(string text)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return Convert.ToHexStringLower(hash, 0, HashBytes);
    }
}
