using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles;

/// <summary>Reads and writes <c>.psprof</c> files.</summary>
public static class ProfileFile
{
    internal const string Extension = ".psprof";
    internal const string Magic = "PSPROF\r\n";
    private const int Version = 1;

    /// <summary>Reads a profile.</summary>
    /// <exception cref="BadInputException">The file is missing or damaged.</exception>
    public static Profile Read(string path) => Read(path, new MapCache());

    /// <summary>Writes a profile whole, or not at all.</summary>
    public static void Write(Profile profile, string path) => OutputFile.Write(path, stream =>
        {
            var writer = new EnvelopeWriter(stream, Magic, Version);
            var header = new ProfileHeader(
                profile.Demands,
                profile.DemandSources,
                profile.Failures,
                profile.Processes,
                profile.Complete,
                profile.Labels
            )
            {
                PassedTests = profile.PassedTests,
                Seconds = profile.Seconds,
                CountsTwice = profile.CountsTwice,
            };
            writer.WriteBytes(JsonSerializer.SerializeToUtf8Bytes(header, FileJson.Header));
            writer.WriteNumber(profile.Assemblies.Length);
            foreach (var assembly in profile.Assemblies)
            {
                writer.WriteNumber(assembly.Demands);
                writer.WriteText(assembly.Packed.Id);
                writer.WriteBytes(assembly.Packed.Bytes);
                writer.WriteNumbers(assembly.Counts);
            }

            TestPartFormat.Write(writer, profile.Tests);
            WindowFormat.Write(writer, profile);
            writer.Finish();
        });

    internal static Profile Read(string path, MapCache maps)
    {
        try
        {
            var reader = new EnvelopeReader(InputFile.ReadAllBytes(path), Magic, Version);
            var header = JsonSerializer.Deserialize(reader.ReadBytes(), FileJson.Header)
                ?? throw new JsonException("its header is empty");
            var assemblies = ImmutableArray.CreateBuilder<AssemblyCounts>();
            for (var left = reader.ReadLength(); left > 0; left--)
            {
                var demands = reader.ReadNumber();
                assemblies.Add(maps.Counts(reader.ReadText(), reader.ReadBytes(), reader.ReadNumbers(), demands));
            }

            return new Profile(assemblies.ToImmutable(), header.Demands)
            {
                DemandSources = header.DemandSources,
                Failures = header.Failures,
                Processes = header.Processes,
                PassedTests = header.PassedTests,
                Seconds = header.Seconds,
                Tests = TestPartFormat.Read(reader, assemblies),
                Stretches = WindowFormat.ReadStretches(reader),
                Baseline = WindowFormat.ReadBaseline(reader),
                CountsTwice = header.CountsTwice,
                Complete = header.Complete,
                Labels = header.Labels,
            };
        }
        catch (Exception cause) when (cause is InvalidDataException or JsonException)
        {
            throw new BadInputException(
                $"Cannot read the profile {path}: {cause.Message}. Copy or record it again.",
                cause
            );
        }
    }
}
