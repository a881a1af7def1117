using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Commands;

internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> profiles = new("profiles")
    {
        Description = "Profiles of one program, or folders of profiles and counter files.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly ProfileOutput output = new();
    private readonly Option<DecimalMark> decimalMark = Flags.Decimal();

    public MergeCommand()
        : base("merge", "Add profiles together.", "monday.psprof tuesday.psprof --out week.psprof") =>
        AddAll([profiles, .. output.Symbols, decimalMark]);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Merging");
        return Show(given, output.Save(given, demands => ProfileMerge.Merge(
                    given.Get(profiles),
                    new ReadOptions
                    {
                        Demands = demands,
                        DecimalMark = given.Find(decimalMark),
                        Warn = given.Terminal.Warn,
                    },
                    output.Destination(given)
                )));
    }
}
