namespace ProfileScaler.Input;

/// <summary>The character that parts a number's whole digits from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Take it from the table's own numbers, and refuse a number that stays ambiguous.</summary>
    Detect,

    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}
