using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source;

/// <summary>
/// Finds the values of the named constants that a declaration uses where the operands of its IL may not show them. A
/// 0 or 1 in an arm of a choice looks like one that the compiler added, and Release finds a case of one character
/// without the string. Release also leaves out a member's initialiser if its value is 0. Names elsewhere are passed
/// over, since to bind them all would slow instrumentation down.
/// </summary>
internal sealed class NamedConstants(CSharpCompilation compilation)
{
    private readonly HashSet<string> namesOfMembers = ConstantNames.OfMembers(compilation);

    /// <summary>Each constant as its place in the declaration and its value, in the order of the text.</summary>
    public List<string> In(SyntaxTree tree, TextSpan declaration)
    {
        var around = tree.NodeAround(declaration);
        var nodes = around.DescendantNodes(declaration).Where(node => declaration.Contains(node.Span)).ToList();
        var namesOfLocals = nodes.SelectMany(ConstantNames.DeclaredBy).ToHashSet();

        SemanticModel? model = null;
        var values = new List<string>();
        foreach (var (index, name) in nodes.OfType<IdentifierNameSyntax>().Index())
        {
            var text = name.Identifier.ValueText;
            var mayBeConstant = namesOfMembers.Contains(text) || namesOfLocals.Contains(text);
            var use =
                name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : (SyntaxNode)name;
            if (!mayBeConstant || !MayBeHidden(use) || IsParameter(use))
            {
                continue;
            }

            model ??= compilation.GetSemanticModel(tree);
            var constant = model.GetConstantValue(use);
            if (constant.HasValue)
            {
                values.Add(string.Create(CultureInfo.InvariantCulture, $"{index}={constant.Value}"));
            }
        }

        return values;
    }

    /// <summary>A parameter of the method is no constant, and is common enough to be worth ruling out first.</summary>
    private static bool IsParameter(SyntaxNode use)
    {
        var parameters = use.FirstAncestorOrSelf<BaseMethodDeclarationSyntax>()?.ParameterList.Parameters ?? [];
        return use is IdentifierNameSyntax name
            && parameters.Any(parameter => parameter.Identifier.ValueText == name.Identifier.ValueText);
    }

    /// <summary>
    /// Whether an expression, alone or with operators applied, is an arm, a condition, a case or a member's
    /// initialiser.
    /// </summary>
    private static bool MayBeHidden(SyntaxNode use) =>
        use.Parent switch
        {
            ConditionalExpressionSyntax or CaseSwitchLabelSyntax or PatternSyntax or SwitchExpressionArmSyntax => true,
            EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax } => true,
            EqualsValueClauseSyntax { Parent.Parent.Parent: FieldDeclarationSyntax } => true,

            // A product with 0 or 1 is folded away.
            BinaryExpressionSyntax product when product.IsKind(SyntaxKind.MultiplyExpression) => true,
            BinaryExpressionSyntax choice
                when choice.Kind()
                    is SyntaxKind.LogicalAndExpression
                        or SyntaxKind.LogicalOrExpression
                        or SyntaxKind.CoalesceExpression => true,
            BinaryExpressionSyntax
            or PrefixUnaryExpressionSyntax
            or ParenthesizedExpressionSyntax
            or CastExpressionSyntax
            or CheckedExpressionSyntax
            or InterpolationSyntax
            or InterpolatedStringExpressionSyntax => MayBeHidden(use.Parent),
            _ => false,
        };
}
