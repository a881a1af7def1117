using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Commands;

/// <summary>The command <c>merge</c>, which adds profiles of one program together and saves the sum.</summary>
internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> profiles = new("profiles")
    {
        Description = "Profiles of one program, or folders of profiles and counter files.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly ProfileOutput output = new();
    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();

    public MergeCommand()
        : base("merge", "Add profiles together.", "monday.psprof tuesday.psprof --out week.psprof") =>
        AddAll([profiles, .. output.Symbols, decimalMark]);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Merging");
        var saved = output.Save(given, demands => Merge(given, demands));
        return Show(given, saved);
    }

    private Profile Merge(Invocation given, long? demands)
    {
        var options = new ReadOptions
        {
            Demands = demands,
            DecimalMark = given.Optional(decimalMark),
            Warn = given.Terminal.Warn,
        };
        return ProfileMerge.Merge(given.Required(profiles), options, output.Destination(given));
    }
}
