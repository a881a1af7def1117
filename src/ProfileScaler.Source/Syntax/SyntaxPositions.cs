using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Syntax;

/// <summary>
/// Converts between Roslyn's <see cref="TextSpan"/>, which counts characters from the start of a file, and a map's
/// <see cref="SourceSpan"/>, which counts lines and columns from 1.
/// </summary>
internal static class SyntaxPositions
{
    extension(SyntaxTree tree)
    {
        /// <summary>Whether <c>#line</c> makes the PDB's line numbers differ from the file's.</summary>
        public bool RenumbersLines => tree.GetRoot().ContainsDirectives && tree.GetLineMappings().Any(Renumbers);

        public SourceSpan ToSourceSpan(TextSpan span)
        {
            // Roslyn counts lines and columns from 0.
            var lines = tree.GetText().Lines.GetLinePositionSpan(span);
            return new SourceSpan(
                lines.Start.Line + 1,
                lines.Start.Character + 1,
                lines.End.Line + 1,
                lines.End.Character + 1
            );
        }

        /// <summary>Null if the span is empty, or does not lie in the file.</summary>
        public TextSpan? ToTextSpan(SourceSpan span)
        {
            var lines = tree.GetText().Lines;
            var start = OffsetOf(span.Line, span.Column, lines);
            var end = OffsetOf(span.EndLine, span.EndColumn, lines);
            if (start is null || end is null || start >= end)
            {
                return null;
            }

            return TextSpan.FromBounds(start.Value, end.Value);
        }
    }

    extension(SyntaxNode node)
    {
        /// <summary>The node's lines and columns, as a map gives them.</summary>
        public SourceSpan Position => node.SyntaxTree.ToSourceSpan(node.Span);
    }

    private static bool Renumbers(LineMapping mapping) =>
        !mapping.IsHidden && mapping.MappedSpan.StartLinePosition.Line != mapping.Span.Start.Line;

    /// <summary>The number of characters before a position, or null if the file has no such position.</summary>
    private static int? OffsetOf(int lineNumber, int column, TextLineCollection lines)
    {
        if (lineNumber < 1 || lineNumber > lines.Count)
        {
            return null;
        }

        // A span that reaches the end of a line ends one column past its last character.
        var line = lines[lineNumber - 1];
        if (column < 1 || column > line.Span.Length + 1)
        {
            return null;
        }

        return line.Start + column - 1;
    }
}
