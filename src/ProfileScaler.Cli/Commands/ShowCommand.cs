using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Cli.Commands;

/// <summary>The command <c>show</c>, which prints what a profile holds.</summary>
internal sealed class ShowCommand : ToolCommand
{
    private readonly Argument<string> path = new("profile") { Description = "A profile or table." };
    private readonly Option<long?> demands = Flags.Count("--demands", "The number of demands behind a table.");
    private readonly ProfileInputs inputs = new();

    public ShowCommand()
        : base("show", "Show what a profile holds.", "field.psprof --top 20") =>
        AddAll([path, demands, .. inputs.Symbols]);

    protected override int Execute(Invocation given)
    {
        var profile = inputs.Read(given, given.Required(path), given.Optional(demands));
        var sources = inputs.Sources(given, profile);
        return Show(given, new ProfileView(profile, sources, inputs.Top(given)));
    }
}
