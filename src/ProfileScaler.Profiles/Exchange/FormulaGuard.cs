namespace ProfileScaler.Profiles.Exchange;

/// <summary>Keeps a spreadsheet from running a name as a formula, with an apostrophe that can always be taken off again.</summary>
internal static class FormulaGuard
{
    public static string Defuse(string text) => NeedsGuard(text) ? $"'{text}" : text;

    public static string Undo(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
