using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Exchange;

namespace ProfileScaler.Cli.Commands;

/// <summary>The command <c>export</c>, which writes a profile in a format that other tools read.</summary>
internal sealed class ExportCommand : ToolCommand
{
    private readonly Argument<string> path = new("profile") { Description = "A profile, table or coverage report." };
    private readonly Option<ExportFormat> format = Flags
        .Choice("--format", "The format to write.", Enum.GetValues<ExportFormat>())
        .AsRequired();
    private readonly Option<string> destination = Flags.Required("--out", "FILE", "The file to write.");
    private readonly Option<long?> demands = Flags.Count("--demands", "The number of demands behind a table.");
    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();

    public ExportCommand()
        : base(
            "export",
            "Write a profile for other tools.",
            "field.psprof --format lcov --out field.info",
            printsResult: false
        ) => AddAll([path, format, destination, demands, .. ScopeFlags.Create(), decimalMark]);

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Exporting");
        var options = new ReadOptions
        {
            Demands = given.Optional(demands),
            DecimalMark = given.Optional(decimalMark),
            Warn = given.Terminal.Warn,
        };
        options = given.Profiles.InScope(options);
        ProfileExport.Export(given.Required(path), given.Required(format), given.Required(destination), options);
        given.Terminal.Say($"Wrote {given.Required(destination)}.");
        return ExitCodes.Done;
    }
}
