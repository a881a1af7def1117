using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace ProfileScaler.Source.Syntax;

/// <summary>Finds the function, the loops and the statements around a node of syntax.</summary>
internal static class SyntaxQueries
{
    extension(SyntaxTree tree)
    {
        /// <summary>
        /// The innermost node that holds all of a span. A walk from there is far shorter than one from the root, which
        /// would pass every earlier member and statement.
        /// </summary>
        public SyntaxNode NodeAround(TextSpan span) =>
            tree.GetRoot().FindToken(span.Start).Parent!.InnermostAround(span);
    }

    extension(SyntaxNode node)
    {
        /// <summary>
        /// Whether the code in the node is compiled apart from the code around it. The clauses of a query become
        /// lambdas, and all of a file's top-level statements become one method.
        /// </summary>
        public bool IsFunction =>
            node
                is AnonymousFunctionExpressionSyntax
                    or LocalFunctionStatementSyntax
                    or QueryBodySyntax
                    or AccessorDeclarationSyntax
                    or (MemberDeclarationSyntax and not GlobalStatementSyntax)
                    or CompilationUnitSyntax;

        /// <summary>The innermost function that holds the node, which may be the node itself.</summary>
        public SyntaxNode Function => node.AncestorsAndSelf().First(outer => outer.IsFunction);

        /// <summary>The node and those around it, innermost first, up to but not including its function.</summary>
        public IEnumerable<SyntaxNode> SelfAndAncestorsInFunction =>
            node.AncestorsAndSelf().TakeWhile(outer => !outer.IsFunction);

        /// <summary>The node, or else the innermost one around it, that holds all of a span of its file.</summary>
        public SyntaxNode InnermostAround(TextSpan span) =>
            node.AncestorsAndSelf().First(outer => outer.FullSpan.Contains(span));

        /// <summary>The body if the node is a loop, and otherwise null.</summary>
        public StatementSyntax? LoopBody =>
            node switch
            {
                ForStatementSyntax loop => loop.Statement,
                CommonForEachStatementSyntax loop => loop.Statement,
                WhileStatementSyntax loop => loop.Statement,
                DoStatementSyntax loop => loop.Statement,
                _ => null,
            };

        /// <summary>The loops of its own function that hold the node, innermost first. A loop holds itself.</summary>
        public IEnumerable<SyntaxNode> EnclosingLoops =>
            node.SelfAndAncestorsInFunction.Where(outer => outer.LoopBody is not null);

        /// <summary>
        /// The list of statements that the node stands in, itself included. Empty if it stands in no list, as when it
        /// has a label, or is the body of an <c>if</c> without braces.
        /// </summary>
        public IReadOnlyList<StatementSyntax> Siblings =>
            node.Parent switch
            {
                BlockSyntax block => block.Statements,
                SwitchSectionSyntax section => section.Statements,
                GlobalStatementSyntax { Parent: CompilationUnitSyntax file } => TopLevelStatementsOf(file),
                _ => [],
            };
    }

    private static IReadOnlyList<StatementSyntax> TopLevelStatementsOf(CompilationUnitSyntax file) =>
        [.. file.Members.OfType<GlobalStatementSyntax>().Select(global => global.Statement)];
}
