namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Keeps a spreadsheet from running a name in a CSV file as a formula, by putting an apostrophe before it.
/// </summary>
internal static class FormulaGuard
{
    private const string FormulaStarts = "=+-@\t\r";

    public static string Defuse(string text) => NeedsGuard(text) ? $"'{text}" : text;

    /// <summary>Gives back the text that <see cref="Defuse"/> was given.</summary>
    public static string Undo(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    // Text such as '=x gets a second apostrophe. Otherwise Undo could not tell it from =x with a guard.
    private static bool NeedsGuard(string text)
    {
        var afterApostrophes = text.AsSpan().TrimStart('\'');
        return !afterApostrophes.IsEmpty && FormulaStarts.Contains(afterApostrophes[0], StringComparison.Ordinal);
    }
}
