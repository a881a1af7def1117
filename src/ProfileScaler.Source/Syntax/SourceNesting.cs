using Microsoft.CodeAnalysis;

namespace ProfileScaler.Source.Syntax;

/// <summary>Sets aside a file that nests so deep that the recursive analyses would overflow the stack.</summary>
internal static class SourceNesting
{
    private const int MostLevels = 1000;

    /// <summary>Returns the tree, unless it nests too deep. Then it adds a warning and returns null.</summary>
    public static SyntaxTree? WithinLimit(SyntaxTree tree, ICollection<string> warnings)
    {
        // This goes down one whole level at a time, so that it needs no recursion itself.
        List<SyntaxNode> level = [tree.GetRoot()];
        for (var depth = 0; depth < MostLevels && level.Count > 0; depth++)
        {
            level = [.. level.SelectMany(node => node.ChildNodes())];
        }

        if (level.Count == 0)
        {
            return tree;
        }

        warnings.Add(
            $"{tree.FilePath} nests deeper than the limit of {MostLevels}, so its lengths are estimated "
                + "and its loops and comments are not read. Split its longest expression."
        );
        return null;
    }
}
