namespace ProfileScaler.Profiles.Maps;

/// <summary>Helps the records of maps and profiles treat a list that was never set as empty.</summary>
internal static class ImmutableArrays
{
    /// <summary>Lets a list be left out, in an initialiser or in a file.</summary>
    public static ImmutableArray<T> OrEmpty<T>(this ImmutableArray<T> items) => items.IsDefault ? [] : items;
}
