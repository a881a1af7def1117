using Microsoft.CodeAnalysis;

namespace ProfileScaler.Source.Syntax;

/// <summary>Keeps from the recursive analyses a file that would overflow their stack.</summary>
internal static class SourceNesting
{
    private const int Deepest = 1000;

    /// <summary>The tree, or null and a warning if it nests too deep.</summary>
    public static SyntaxTree? WithinLimit(SyntaxTree tree, ICollection<string> warnings)
    {
        List<SyntaxNode> level = [tree.GetRoot()];
        for (var depth = 0; depth < Deepest && level.Count > 0; depth++)
        {
            level = [.. level.SelectMany(node => node.ChildNodes())];
        }

        if (level.Count == 0)
        {
            return tree;
        }

        warnings.Add(
            $"{tree.FilePath} nests deeper than the limit of {Deepest}, so its lengths are estimated and its loops and comments are not read. Split its longest expression."
        );
        return null;
    }
}
