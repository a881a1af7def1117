using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Says what a cell of an incidence matrix holds.</summary>
internal static class MatrixCell
{
    /// <summary>True for a 1, false for a 0, and null for anything else.</summary>
    public static bool? AsBit(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || cell[0] is not ('0' or '1'))
        {
            return null;
        }

        if (cell.Length == 1)
        {
            return cell[0] == '1';
        }

        // A spreadsheet's number format may add decimals or an exponent, as in 1.00 or 1E+00. But 01 is a name.
        if (cell[1] is not ('.' or ',' or 'e' or 'E'))
        {
            return null;
        }

        var isNumber = NumberText.TryParseOption(cell.ToString(), out var value);
        if (isNumber && value is 0 or 1)
        {
            return value == 1;
        }

        return null;
    }

    /// <summary>
    /// Whether the cell holds text that is no number. A single character does not count: it may be a mark such as
    /// <c>x</c>, and a column of those must be refused, not left out as notes.
    /// </summary>
    public static bool IsText(ReadOnlySpan<char> cell) =>
        cell.Length > 1 && !NumberText.TryParseOption(cell.ToString(), out _);
}
