using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>Writes and reads what version 2 added to a <c>.psprof</c> file: reach, and single demands.</summary>
internal static class ReachFormat
{
    public const int FirstVersion = 2;

    /// <summary>A period of 0 stands for no reach.</summary>
    public static void Write(EnvelopeWriter writer, ReachCounts? reach)
    {
        writer.WriteNumber(reach?.Period ?? 0);
        if (reach is not null)
        {
            writer.WriteNumber(reach.Demands);
            writer.WriteNumber(reach.Executions);
            writer.WriteNumbers(reach.Entered);
        }
    }

    /// <exception cref="InvalidDataException">The reach does not fit the counts.</exception>
    public static ReachCounts? Read(EnvelopeReader reader, long[] counts)
    {
        var period = reader.Version < FirstVersion ? 0 : reader.ReadNumber();
        if (period == 0)
        {
            return null;
        }

        var demands = reader.ReadNumber();
        var executions = reader.ReadNumber();
        var entered = reader.ReadNumbers();
        if (entered.Length != counts.Length)
        {
            throw new InvalidDataException("it is damaged (its reach does not fit its counts)");
        }

        return new ReachCounts(entered, demands, executions, period);
    }

    public static void WriteDemand(EnvelopeWriter writer, KeptDemand demand)
    {
        writer.WriteText(demand.Process);
        writer.WriteNumber(demand.Ordinal);
        writer.WriteText(demand.TraceId);
        writer.WriteText(demand.File);
        writer.WriteText(demand.Folder);
        SegmentSet.WriteAll(writer, demand.Sets);
    }

    /// <exception cref="InvalidDataException">A demand's segments do not fit the assemblies.</exception>
    public static ImmutableArray<KeptDemand> ReadDemands(EnvelopeReader reader, IEnumerable<AssemblyCounts> builds)
    {
        if (reader.Version < FirstVersion)
        {
            return [];
        }

        var distinctBuilds = builds.DistinctBy(build => build.Packed.Id);
        var segmentsByMap = distinctBuilds.ToDictionary(build => build.Packed.Id, build => build.Counts.Length);
        var demands = reader.ReadList(() => ReadDemand(reader));
        ProcessReach.RequireFit(demands.SelectMany(demand => demand.Sets), segmentsByMap);
        return demands;
    }

    private static KeptDemand ReadDemand(EnvelopeReader reader)
    {
        var process = reader.ReadText();
        var ordinal = reader.ReadNumber();
        var traceId = reader.ReadText();
        var file = reader.ReadText();
        var folder = reader.ReadText();
        return new KeptDemand(ordinal, [.. SegmentSet.ReadAll(reader)])
        {
            Process = process,
            TraceId = traceId,
            File = file,
            Folder = folder,
        };
    }
}
