using System.CommandLine;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// The option <c>--test</c> or <c>--field</c>, which names a profile, together with <c>--test-demands</c> or
/// <c>--field-demands</c>, which gives the number of demands behind it.
/// </summary>
internal sealed class ProfileOption(string name, ProfileRole role, string description, bool required = true)
{
    private readonly Option<string?> path = new($"--{name}")
    {
        HelpName = "PROFILE",
        Description = description,
        Required = required,
    };
    private readonly Option<long?> demands = Flags.Count(
        $"--{name}-demands",
        $"The number of demands behind --{name}. It replaces a profile's own, with a warning."
    );

    public IEnumerable<Symbol> Symbols => [path, demands];

    public static ProfileOption Test(bool required = true) =>
        new("test", ProfileRole.Evidence, "The profile or table of the tests.", required);

    public static ProfileOption Field(bool required = true) =>
        new("field", ProfileRole.Use, "The profile or table of real use.", required);

    public SegmentTable Read(Invocation given, ProfileInputs inputs) =>
        inputs.Read(given, given.Required(path)!, given.Optional(demands), role);

    public SegmentTable? ReadIfGiven(Invocation given, ProfileInputs inputs)
    {
        if (given.Optional(path) is null)
        {
            return null;
        }

        return Read(given, inputs);
    }
}
