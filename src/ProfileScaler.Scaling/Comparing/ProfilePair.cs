using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Scaling.StartUp;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>
/// A test profile and a field profile, with the facts about the two that several analyses need. Each fact is worked out
/// once, when it is first asked for, and analyses on different threads may ask.
/// </summary>
internal sealed class ProfilePair
{
    private readonly Lazy<Alignment> alignedTest;
    private readonly Lazy<IReadOnlySet<string>> oncePerProcess;
    private readonly Lazy<IReadOnlySet<string>> firstUse;

    public ProfilePair(SegmentTable test, SegmentTable field)
    {
        Test = test;
        Field = field;
        alignedTest = new(() => Alignment.Of(test, field));
        oncePerProcess = new(() => OncePerProcess.NotRepeatedBy(test, field));
        firstUse = new(() => FirstUse.Of(AlignedTest.Table, field));
    }

    /// <summary>The test profile, as it was given.</summary>
    public SegmentTable Test { get; }

    /// <summary>The field profile, as it was given.</summary>
    public SegmentTable Field { get; }

    /// <summary>The tests' counts, restated on the segments of the field's build.</summary>
    public Alignment AlignedTest => alignedTest.Value;

    /// <summary>The ids of the field's segments that <see cref="OncePerProcess"/> finds to be start-up code.</summary>
    public IReadOnlySet<string> StartUpIds => oncePerProcess.Value;

    /// <summary>The ids of the field's segments that <see cref="FirstUse"/> finds.</summary>
    public IReadOnlySet<string> FirstUseIds => firstUse.Value;
}
