namespace ProfileScaler.Profiles.Doubting;

/// <summary>
/// What a file says of its counts as a whole. Every format that is read back carries all of this, so that no export can
/// make a profile look better than it is.
/// </summary>
internal sealed record ProfileNotes
{
    /// <summary>The notes of a file that says nothing of its counts.</summary>
    public static ProfileNotes None { get; } = new();

    /// <summary>The file's own T, whatever number the user gave in its place.</summary>
    public long? Demands { get; init; }

    public long Failures { get; init; }

    public bool Incomplete { get; init; }

    public bool CountsTwice { get; init; }

    public bool LengthsEstimated { get; init; }

    public static ProfileNotes Of(Profile profile) =>
        new()
        {
            Demands = profile.Demands,
            Failures = profile.Failures,
            Incomplete = !profile.Complete,
            CountsTwice = profile.CountsTwice,
            LengthsEstimated = profile.Assemblies.Any(build => build.Map.LengthsEstimated),
        };

    /// <summary>Marks a profile that was made from a table. Its map says whether its lengths are estimated.</summary>
    public Profile ApplyTo(Profile imported) =>
        imported.Throughout(Demands ?? imported.Demands) with
        {
            Failures = Failures,
            Complete = !Incomplete,
            CountsTwice = CountsTwice,
        };
}
