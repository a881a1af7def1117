using System.Globalization;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Reads the probabilities of basic events from Open-PSA files. Only constants are read, as any other expression needs
/// a mission time or a choice of value that the files do not settle.
/// </summary>
internal static class PsaProbabilities
{
    /// <summary>The probability of each wanted event that has one, by its name.</summary>
    public static Dictionary<string, double> Read(PsaDefinitions definitions, Func<string, bool> isWanted)
    {
        Dictionary<string, double> probabilityByName = [];
        var basicEvents = definitions.Complete().Where(definition => definition.Tag == "define-basic-event");
        foreach (var basicEvent in basicEvents.Where(definition => isWanted(definition.PublicName)))
        {
            if (basicEvent.Children.Any())
            {
                probabilityByName[basicEvent.PublicName] = ProbabilityOf(basicEvent);
            }
        }

        return probabilityByName;
    }

    private static double ProbabilityOf(PsaElement basicEvent)
    {
        var name = Messages.Quote(basicEvent.Name);
        if (basicEvent.Children.ToList() is not [{ Tag: "float" or "int" } constant])
        {
            throw basicEvent.Error(
                $"the probability of {name} is not a plain <float>. Give it in a table, with a further --hardware."
            );
        }

        var written = constant.Required("value");
        var isNumber = double.TryParse(written, NumberStyles.Float, CultureInfo.InvariantCulture, out var probability);
        if (!isNumber || probability is not (>= 0 and <= 1))
        {
            throw constant.Error($"the probability of {name} is {Messages.Quote(written)}. Give a number from 0 to 1.");
        }

        return probability;
    }
}
