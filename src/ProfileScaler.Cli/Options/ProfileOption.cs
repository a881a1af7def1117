using System.CommandLine;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// The option <c>--test</c> or <c>--field</c>, which names a profile, together with <c>--test-demands</c> or
/// <c>--field-demands</c>, which gives the number of demands behind it.
/// </summary>
internal sealed class ProfileOption(string role, string description, bool required = true)
{
    private readonly Option<string?> path = new($"--{role}")
    {
        HelpName = "PROFILE",
        Description = description,
        Required = required,
    };
    private readonly Option<long?> demands = Flags.Count(
        $"--{role}-demands",
        $"The number of demands behind --{role}, if it is a table."
    );

    public IEnumerable<Symbol> Symbols => [path, demands];

    public static ProfileOption Test(bool required = true) =>
        new("test", "The profile or table of the tests.", required);

    public static ProfileOption Field(bool required = true) =>
        new("field", "The profile or table of real use.", required);

    public SegmentTable Read(Invocation given, ProfileInputs inputs) =>
        inputs.Read(given, given.Required(path)!, given.Optional(demands));

    public SegmentTable? ReadIfGiven(Invocation given, ProfileInputs inputs)
    {
        if (given.Optional(path) is null)
        {
            return null;
        }

        return Read(given, inputs);
    }
}
