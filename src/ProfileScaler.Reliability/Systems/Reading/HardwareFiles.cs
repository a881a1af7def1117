using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Reads the components' probabilities of hardware failure, from a table, Open-PSA files, or both.</summary>
internal static class HardwareFiles
{
    /// <summary>The probabilities by name. A row of the table takes the place of an Open-PSA file's value.</summary>
    public static Dictionary<string, double> Read(
        IReadOnlyList<string> paths,
        NamedStructure system,
        SystemModelOptions options
    )
    {
        var openPsaFiles = paths.Where(ModelFile.IsXml).ToList();
        var tables = paths.Except(openPsaFiles).ToList();
        if (tables.Count > 1)
        {
            throw new BadInputException($"--hardware takes only one table. Join {Wording.List(tables)}.");
        }

        var fromTable = tables.Count == 1 ? ComponentTables.Probabilities(tables[0], system, options) : [];
        var stillWanted = system.Names.All.Except(fromTable.Keys).ToHashSet();

        // The reader's warnings are about the gates, which are not taken from these files.
        var definitions = OpenPsaReader.ReadDefinitions(openPsaFiles, warn: _ => { });
        var fromOpenPsa = PsaProbabilities.Read(definitions, stillWanted.Contains);
        return fromTable.Concat(fromOpenPsa).ToDictionary();
    }
}
