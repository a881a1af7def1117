using System.Security.Cryptography;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source;

/// <summary>Hashes the text of each declaration that holds code, so that it is known again after an edit elsewhere in its file.</summary>
internal static class SourceMembers
{
    public static ImmutableArray<SourceMember> In(SyntaxTree tree)
    {
        var (root, text) = (tree.GetRoot(), tree.GetText());
        var members = root.DescendantNodes(node =>
                node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax
            )
            .ToList();
        var spans = members.Select(
            TextSpan? (node) =>
                node switch
                {
                    // A primary constructor's code is in the type's heading.
                    TypeDeclarationSyntax { ParameterList: { } parameters } type => TextSpan.FromBounds(
                        type.SpanStart,
                        (type.BaseList?.Span ?? parameters.Span).End
                    ),
                    BaseMethodDeclarationSyntax or BasePropertyDeclarationSyntax or BaseFieldDeclarationSyntax =>
                        node.Span,
                    _ => null,
                }
        );
        var topLevel = members.FindAll(node => node is GlobalStatementSyntax);
        return
        [
            .. spans
                .Append(topLevel.Count > 0 ? TextSpan.FromBounds(topLevel[0].SpanStart, topLevel[^1].Span.End) : null)
                .OfType<TextSpan>()
                .Select(span =>
                {
                    var lines = text.Lines.GetLinePositionSpan(span);
                    var hash = SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString(span).ReplaceLineEndings("\n")));
                    return new SourceMember(
                        new SourceSpan(
                            lines.Start.Line + 1,
                            lines.Start.Character + 1,
                            lines.End.Line + 1,
                            lines.End.Character + 1
                        ),
                        Convert.ToHexStringLower(hash, 0, 8)
                    );
                })
                .OrderBy(member => (member.Span.Line, member.Span.Column)),
        ];
    }
}
