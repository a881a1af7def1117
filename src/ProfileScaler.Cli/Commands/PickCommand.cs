using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Picking;

namespace ProfileScaler.Cli.Commands;

/// <summary>The command <c>pick</c>, which names the field demands that would make the best new tests.</summary>
internal sealed class PickCommand : ToolCommand
{
    private readonly ProfileOption test = ProfileOption.Test();
    private readonly FieldOption field = new();
    private readonly Option<long?> count = Flags.Count(
        "--count",
        $"The most demands to pick (default {Picker.DefaultCount})."
    );
    private readonly Option<string?> copy = Flags.Optional("--copy", "DIR", "Copy the picked files into this folder.");
    private readonly Option<string[]> modules = CommonFlags.Modules();
    private readonly Option<double?> faults = CommonFlags.Faults();
    private readonly ProfileInputs inputs = new();

    public PickCommand()
        : base(
            "pick",
            "Pick the few real inputs that, made into tests, lower the bound the most.",
            "--test test.psprof --field field.psprof --copy cases"
        )
    {
        // The option --count says how long the list is.
        var reading = inputs.Symbols.Where(symbol => symbol.Name != "--top");
        AddAll([.. test.Symbols, .. field.Symbols, count, copy, modules, faults, .. reading]);
    }

    protected override int Execute(Invocation given)
    {
        var testProfile = test.Read(given, inputs);
        var fieldProfile = field.Read(given, inputs, testProfile)!;
        var options = new ComparisonOptions
        {
            Modules = inputs.ReadAll(given, given.Repeated(modules), alreadyRead: testProfile.Name),
            Faults = given.Optional(faults),
        };

        var comparison = Rescaling.Compare(testProfile, fieldProfile, options);
        var picks = Picker.Pick(comparison, (int)Math.Min(int.MaxValue, given.Optional(count) ?? Picker.DefaultCount));
        given.Terminal.WarnAll([.. comparison.Warnings, .. picks.Warnings]);

        given.Profiles.RequireScopeMatched();
        var folder = given.Optional(copy);
        var copies = folder is null ? [] : PickedFiles.CopyTo(folder, picks.Items.Select(pick => pick.Demand));
        return Show(given, new PicksView(picks, copies, inputs.Sources(given, fieldProfile)));
    }
}
