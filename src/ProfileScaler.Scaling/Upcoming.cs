using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling.Carrying;

namespace ProfileScaler.Scaling;

/// <summary>Says how the field will use a build that it has not run yet, such as that of a pull request.</summary>
/// <remarks>
/// It rests on one assumption: a decision that is unchanged goes each way as often as it did in the field. A decision
/// that is new, changed or never reached may go any way, so all that it leads to gets its full use. The methods and
/// statements of the two builds are paired, use is carried through each method from its entry, and calls that the
/// change adds are then followed down the call graph. The method is the project's own; see
/// "Upcoming builds" in docs/reference/figures.md.
/// </remarks>
public static class Upcoming
{
    /// <summary>The field's use, carried over to the build that was tested. It serves as a field profile.</summary>
    /// <param name="field">A recording of an earlier build in the field.</param>
    /// <param name="test">A recording of the tests of the upcoming build.</param>
    /// <exception cref="BadInputException">
    /// A profile is not a recording, or the two are of unrelated programs.
    /// </exception>
    public static SegmentTable CarryOver(SegmentTable field, SegmentTable test)
    {
        field = field.CarriedOver?.Recorded ?? field;
        field.RequireSomeCodeRan();
        var builds = BuildPair.Of(field, test);
        return new CarriedProfile(field, test, builds, new UpcomingUse(builds)).ToTable();
    }
}
