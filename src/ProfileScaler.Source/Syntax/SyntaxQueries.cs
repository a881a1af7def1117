using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Syntax;

/// <summary>Questions about syntax, and its positions as a map gives them.</summary>
internal static partial class SyntaxQueries
{
    private const int LongestText = 120;

    extension(SyntaxTree tree)
    {
        /// <summary>Whether <c>#line</c> makes the PDB's positions differ from the file's.</summary>
        public bool RenumbersLines =>
            tree.GetRoot().ContainsDirectives
            && tree.GetLineMappings()
                .Any(mapping =>
                    !mapping.IsHidden && mapping.MappedSpan.StartLinePosition.Line != mapping.Span.Start.Line
                );

        public SourceSpan Locate(TextSpan span)
        {
            var lines = tree.GetText().Lines.GetLinePositionSpan(span);
            return new SourceSpan(
                lines.Start.Line + 1,
                lines.Start.Character + 1,
                lines.End.Line + 1,
                lines.End.Character + 1
            );
        }

        /// <summary>Null if the span lies outside the file.</summary>
        public TextSpan? Find(SourceSpan span)
        {
            var lines = tree.GetText().Lines;
            int? Position(int line, int column) =>
                line >= 1 && line <= lines.Count && column >= 1 && column <= lines[line - 1].Span.Length + 1
                    ? lines[line - 1].Start + column - 1
                    : null;
            return
                Position(span.Line, span.Column) is { } start
                && Position(span.EndLine, span.EndColumn) is { } end
                && start < end
                ? TextSpan.FromBounds(start, end)
                : null;
        }

        /// <summary>The code in a span, on one line, without comments, and cut short if it is long.</summary>
        public string OneLine(TextSpan span)
        {
            var tokens = tree.GetRoot()
                .DescendantTokens(span)
                .Where(token => span.Contains(token.Span))
                .Take(LongestText + 1);
            var text = Spaces()
                .Replace(
                    string.Concat(
                        tokens.Select(token =>
                            $"{(token.HasLeadingTrivia ? " " : "")}{token.Text}{(token.HasTrailingTrivia ? " " : "")}"
                        )
                    ),
                    " "
                )
                .Trim();
            return text.Length <= LongestText
                ? text
                : text[..(char.IsHighSurrogate(text[LongestText - 2]) ? LongestText - 2 : LongestText - 1)] + "…";
        }
    }

    extension(SyntaxNode node)
    {
        public SourceSpan Position => node.SyntaxTree.Locate(node.Span);

        public string Text => node.SyntaxTree.OneLine(node.Span);

        /// <summary>Whether the code in it is compiled to a method of its own.</summary>
        public bool IsFunction =>
            node
                is AnonymousFunctionExpressionSyntax
                    or LocalFunctionStatementSyntax
                    or QueryBodySyntax
                    or AccessorDeclarationSyntax
                    or (MemberDeclarationSyntax and not GlobalStatementSyntax)
                    or CompilationUnitSyntax;

        public SyntaxNode Function => node.AncestorsAndSelf().First(outer => outer.IsFunction);

        /// <summary>The body, if it is a loop.</summary>
        public StatementSyntax? LoopBody =>
            node switch
            {
                ForStatementSyntax loop => loop.Statement,
                CommonForEachStatementSyntax loop => loop.Statement,
                WhileStatementSyntax loop => loop.Statement,
                DoStatementSyntax loop => loop.Statement,
                _ => null,
            };

        /// <summary>The loops around it in its own function, innermost first.</summary>
        public IEnumerable<SyntaxNode> EnclosingLoops =>
            node.AncestorsAndSelf().TakeWhile(outer => !outer.IsFunction).Where(outer => outer.LoopBody is not null);

        /// <summary>The statements of the list that it stands in, which are none if it is the whole body of another.</summary>
        public IReadOnlyList<StatementSyntax> Siblings =>
            node.Parent switch
            {
                BlockSyntax block => block.Statements,
                SwitchSectionSyntax section => section.Statements,
                GlobalStatementSyntax { Parent: CompilationUnitSyntax file } =>
                [
                    .. file.Members.OfType<GlobalStatementSyntax>().Select(global => global.Statement),
                ],
                _ => [],
            };
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
