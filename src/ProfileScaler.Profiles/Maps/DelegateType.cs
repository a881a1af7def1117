namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// A type of delegate, with enough of its type arguments to tell which types it cannot be converted to.
/// </summary>
/// <param name="Name">The type's full name, without type arguments.</param>
/// <param name="Arguments">
/// A path for each type argument, joined by <see cref="Separator"/>, or null or empty if none is known. A class's path
/// lists its base classes and itself, as in <c>/Shape/Square/</c>. That of <c>object</c>, an interface or an array is
/// <c>/</c>, that of a struct is its name and a <c>/</c>, and that of an unknown type is empty.
/// </param>
internal sealed record DelegateType(string Name, string? Arguments = null)
{
    public const char Separator = ',';

    /// <summary>Stands for a delegate of any type, and for a function pointer.</summary>
    public static DelegateType Any { get; } = new(Call.AnyDelegate);

    /// <summary>
    /// Whether one delegate could be of both types. Variance converts a type argument only to a base class or a derived
    /// one, and then the path of one starts with that of the other.
    /// </summary>
    public bool MayBe(DelegateType other)
    {
        if (Name != other.Name)
        {
            return false;
        }

        if (string.IsNullOrEmpty(Arguments) || string.IsNullOrEmpty(other.Arguments))
        {
            return true;
        }

        var pairs = Arguments.Split(Separator).Zip(other.Arguments.Split(Separator));
        return pairs.All(pair => AreRelated(pair.First, pair.Second));
    }

    private static bool AreRelated(string left, string right) =>
        left.StartsWith(right, StringComparison.Ordinal) || right.StartsWith(left, StringComparison.Ordinal);
}
