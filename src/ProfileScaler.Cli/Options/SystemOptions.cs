using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Reliability;

namespace ProfileScaler.Cli.Options;

/// <summary>The arguments and options of a command that reads a system's structure.</summary>
internal sealed class SystemOptions
{
    private readonly Argument<string[]> models = new("MODEL")
    {
        Description = "An expression such as \"2oo3(a, b, c)\", a cutset list, an incidence matrix, or Open-PSA files.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> top = Flags.Optional(
        "--top",
        "GATE",
        "The gate that stands for the system's failure, if the model has several tops."
    );
    private readonly Option<string[]> identical = Flags.Repeated(
        "--identical",
        "A,B,C",
        "Components that run the same software, and so fail together."
    );
    private readonly Option<DecimalMark> decimalMark = Flags.Decimal();

    public IEnumerable<Symbol> Symbols => [models, top, identical, decimalMark];

    public SystemInput Read(Invocation given)
    {
        var options = new SystemModelOptions
        {
            Top = given.Find(top),
            Identical =
            [
                .. given
                    .All(identical)
                    .Select(group =>
                        group.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    ),
            ],
            DecimalMark = given.Find(decimalMark),
            Warn = given.Terminal.Warn,
        };
        return new SystemInput(SystemModel.ReadNamed(given.Get(models), options), options);
    }
}
