namespace ProfileScaler.Source.Loops;

/// <summary>How a counter, on the left, must compare with its limit for a loop to go on.</summary>
internal enum Comparison
{
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    NotEqual,
    Equal,
}
