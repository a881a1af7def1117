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

    /// <summary>Whether the figure is a share, which is shown as a percentage.</summary>
    public bool IsShare { get; init; }

    /// <summary>
    /// The verdict, or none if the option was not given. A null figure has no known bound, and so fails under any
    /// limit.
    /// </summary>
    public IEnumerable<GateVerdict> Judge(Invocation given, double? figure)
    {
        if (given.Optional(this) is not double limit)
        {
            return [];
        }

        var limitText = IsShare ? Numbers.Level(limit) : Numbers.Given(limit);
        GateVerdict Verdict(bool passed, string finding) => new(passed, $"{figureName} {finding} {Name} {limitText}.");

        if (figure is not double value)
        {
            return [Verdict(passed: false, "has no known bound, so it cannot be shown to be within")];
        }

        // An excess as small as the rounding error of a sum does not count.
        if (Numbers.Exceeds(value, limit))
        {
            return [Verdict(passed: false, $"is {RoundedUp(value)}, above")];
        }

        // Rounding up must not take a figure that passes above its limit, which is then the tighter bound on it.
        var shown = RoundedUp(value) == RoundedUp(limit) ? limitText : RoundedUp(value);
        return [Verdict(passed: true, $"is {shown}, within")];
    }

    private string RoundedUp(double value) => IsShare ? Numbers.FinePercentBound(value) : Numbers.Bound(value);
}
