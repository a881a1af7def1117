using System.Buffers;

namespace ProfileScaler.Input.Tables;

/// <summary>The names that people and spreadsheets give to a row of totals, in many languages.</summary>
internal static class TotalLabels
{
    /// <summary>A longer text is no label, which saves looking up most names in a large table.</summary>
    private const int LongestLabel = 24;

    private const string Punctuation = " :()[]";

    private static readonly SearchValues<char> WordBreaks = SearchValues.Create(Punctuation);

    /// <summary>Names that always mean a total, written as <see cref="Header.Key"/> gives them.</summary>
    private static readonly HashSet<string> Sure = SetOf(
        "total totals grandtotal subtotal subtotals gesamt insgesamt gesamtsumme gesamtergebnis zwischensumme "
            + "teilergebnis totaux soustotal totalgénéral totalgeneral totalgeral totale subtotale totalecomplessivo "
            + "totaal subtotaal eindtotaal totalt totalsumma delsumma ialt yhteensä razem ogółem celkem mezisoučet "
            + "összesen végösszeg ukupno toplam aratoplam geneltoplam итого итог всего общийитог разом усього σύνολο "
            + "合计 合計 总计 總計 総計 小计 小計 汇总 集計 합계 총계 소계 총합계 المجموع الإجمالي"
    );

    /// <summary>Names that may mean a total, but that a row of data could have too.</summary>
    private static readonly HashSet<string> Possible = SetOf(
        "sum sums summe somme suma somma soma summa som součet сумма ergebnis jumlah all overall σ ∑ 計"
    );

    public static bool IsSure(ReadOnlySpan<char> name) => IsIn(Sure, name);

    public static bool IsPossible(ReadOnlySpan<char> name) => IsIn(Possible, name);

    /// <summary>Whether it is, starts with or ends with a sure label, as "Total A" and Excel's "A Total" do.</summary>
    public static bool HasSureWord(ReadOnlySpan<char> name) => HasWordIn(Sure, name);

    public static bool HasPossibleWord(ReadOnlySpan<char> name) => HasWordIn(Possible, name);

    private static HashSet<string> SetOf(string labels) => [.. labels.Split(' ')];

    private static bool HasWordIn(HashSet<string> labels, ReadOnlySpan<char> name)
    {
        if (IsIn(labels, name))
        {
            return true;
        }

        // A name without a space, such as "Cart.Total()" or "cart.c:7:total", is that of code.
        if (!name.Contains(' '))
        {
            return false;
        }

        var words = name.Trim(Punctuation);
        var firstBreak = words.IndexOfAny(WordBreaks);
        if (firstBreak < 0)
        {
            return IsIn(labels, words);
        }

        var firstWord = words[..firstBreak];
        var lastWord = words[(words.LastIndexOfAny(WordBreaks) + 1)..];
        return IsIn(labels, firstWord) || IsIn(labels, lastWord);
    }

    /// <summary>This runs for every row, so it builds no string.</summary>
    private static bool IsIn(HashSet<string> labels, ReadOnlySpan<char> name)
    {
        if (name.Length > LongestLabel)
        {
            return false;
        }

        Span<char> key = stackalloc char[LongestLabel];
        var length = 0;
        foreach (var character in name)
        {
            if (!Header.IsWordSeparator(character))
            {
                key[length] = char.ToLowerInvariant(character);
                length++;
            }
        }

        return labels.GetAlternateLookup<ReadOnlySpan<char>>().Contains(key[..length]);
    }
}
