namespace ProfileScaler.Profiles;

/// <summary>What is known of a field profile whose use was carried over to a later build.</summary>
/// <param name="Recorded">The profile as it was recorded.</param>
/// <param name="Match">How much of the later build's code the field's build had.</param>
/// <param name="AssumedShare">Of the length of the code that will be used, the share whose use is assumed.</param>
/// <param name="Warnings">What could not be carried over.</param>
internal sealed record CarriedOver(
    SegmentTable Recorded,
    BuildMatch Match,
    double AssumedShare,
    ImmutableArray<string> Warnings
);
