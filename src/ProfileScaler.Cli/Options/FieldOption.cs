using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// The option <c>--field</c>, with <c>--upcoming</c>, which carries its use over to the tested build.
/// </summary>
internal sealed class FieldOption(bool required = true)
{
    private readonly ProfileOption profile = ProfileOption.Field(required);
    private readonly Option<bool> upcoming = Flags.Switch(
        "--upcoming",
        "The tests ran a later build than the field: carry the field's use over to it."
    );

    public IEnumerable<Symbol> Symbols => [.. profile.Symbols, upcoming];

    /// <summary>Reads the field profile, or returns null if none is named.</summary>
    /// <param name="given">The command line.</param>
    /// <param name="inputs">The options for reading.</param>
    /// <param name="test">The profile of the tested build, if there is one.</param>
    /// <param name="isChange">Whether there is a baseline, which implies <c>--upcoming</c>.</param>
    public SegmentTable? Read(Invocation given, ProfileInputs inputs, SegmentTable? test, bool isChange = false)
    {
        var recorded = profile.ReadIfGiven(given, inputs);
        if (!given.IsSet(upcoming) && !isChange)
        {
            return recorded;
        }

        if (recorded is null || test is null)
        {
            var option = isChange ? "--baseline" : upcoming.Name;
            throw new BadInputException(
                $"{option} carries the field's use over to the tested build, so it needs --field and --test."
            );
        }

        given.Terminal.Progress("Carrying the field's use over");
        var carried = Upcoming.CarryOver(recorded, test);
        given.Profiles.NoteCarriedOver(carried);
        return carried;
    }
}
