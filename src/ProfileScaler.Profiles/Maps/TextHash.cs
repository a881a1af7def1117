namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// The 32-bit FNV-1a hash, taken over characters. Maps store its values for statements and operands, so it can never
/// change.
/// </summary>
internal static class TextHash
{
    /// <summary>The value from which FNV-1a starts.</summary>
    public const uint OffsetBasis = 2166136261;

    private const uint Prime = 16777619;

    /// <summary>Continues a hash with more text.</summary>
    public static uint Append(uint hash, string text)
    {
        foreach (var character in text)
        {
            hash = unchecked((hash ^ character) * Prime);
        }

        return hash;
    }
}
