using System.CommandLine;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// An option that fails a build when a figure is too high, or is not known. A command that declares one also gets
/// <c>--allow</c> and the checks of <see cref="EvidenceGate"/>, with no code of its own.
/// </summary>
internal sealed class GateLimit : Option<double?>
{
    private readonly string figureName;

    /// <param name="number">An option from <see cref="Flags"/>, which gives the name, the help and the range.</param>
    /// <param name="figureName">What is limited, as in "the scale factor".</param>
    public GateLimit(Option<double?> number, string figureName)
        : base(number.Name)
    {
        HelpName = number.HelpName;
        Description = number.Description;
        CustomParser = number.CustomParser;
        this.figureName = figureName;
    }

    /// <summary>
    /// Returns the command's exit code, and says why if the gate fails. A null figure has no known bound, and so fails
    /// under any limit. If the option was not given, nothing fails.
    /// </summary>
    public int Check(Invocation given, double? figure)
    {
        var limit = given.Optional(this);
        if (limit is null)
        {
            return ExitCodes.Done;
        }

        if (figure is null)
        {
            return Fail(given, "has no known bound, so it cannot be shown to be within", limit.Value);
        }

        // An excess as small as the rounding error of a sum does not count.
        if (Numbers.Exceeds(figure.Value, limit.Value))
        {
            return Fail(given, $"is {Numbers.Bound(figure.Value)}, above", limit.Value);
        }

        return ExitCodes.Done;
    }

    private int Fail(Invocation given, string finding, double limit)
    {
        given.Terminal.Say($"Gate failed: {figureName} {finding} {Name} {Numbers.Given(limit)}.");
        return ExitCodes.GateFailed;
    }
}
