namespace Validation;

/// <summary>Everything measured on one sample. The pairs are in order of test profile, then field profile.</summary>
internal sealed record Findings(
    string Sample,
    ImmutableArray<string> Profiles,
    ImmutableArray<MixShare> Mix,
    ImmutableArray<MeasuredFault> Faults,
    ImmutableArray<ProfilePair> Pairs
);

/// <summary>The tests that the recommended mix gives to one generator.</summary>
internal sealed record MixShare(string Candidate, int Runs);
