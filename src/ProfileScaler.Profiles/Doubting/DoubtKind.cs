namespace ProfileScaler.Profiles.Doubting;

/// <summary>What can be known against a profile.</summary>
internal enum DoubtKind
{
    /// <summary>No code of any length ran.</summary>
    Empty,

    /// <summary>A test or run failed.</summary>
    Failures,

    /// <summary>Some counts are missing.</summary>
    Incomplete,

    /// <summary>It was merged from parts that overlap.</summary>
    CountedTwice,

    /// <summary>Some lengths are estimated from IL.</summary>
    EstimatedLengths,

    /// <summary>The user gave another T than the profile's own.</summary>
    ReplacedDemands,

    /// <summary>It was matched to another build by its source text, with no full check of what that means.</summary>
    UncheckedMatch,

    /// <summary>The user left some of its code out of the analysis.</summary>
    Narrowed,

    /// <summary>Its use was carried over to a later build, and some of that is assumed.</summary>
    AssumedUse,
}
