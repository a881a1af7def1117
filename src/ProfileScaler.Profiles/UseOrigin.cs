namespace ProfileScaler.Profiles;

/// <summary>Where a row's use comes from, from the most certain to the least.</summary>
internal enum UseOrigin
{
    /// <summary>It was counted for this very code, in this build or an earlier one.</summary>
    Measured,

    /// <summary>It was counted for the code that this code replaces, and the way there is unchanged.</summary>
    Replaced,

    /// <summary>It is bounded from the code that leads here, so the same demands may not all arrive.</summary>
    Bounded,
}
