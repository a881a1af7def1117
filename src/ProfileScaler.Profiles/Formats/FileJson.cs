using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Formats;

/// <summary>The JSON inside stored files. Property and enum names are part of the format: see docs/formats.md.</summary>
[JsonSourceGenerationOptions(UseStringEnumConverter = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(AssemblyMap))]
[JsonSerializable(typeof(ProfileHeader))]
internal sealed partial class FileJson : JsonSerializerContext
{
    private static readonly Lazy<JsonSerializerOptions> Compact = new(() =>
        new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
            TypeInfoResolver = Default!.WithAddedModifier(LeaveOutEmptyLists),
        }
    );

    public static JsonTypeInfo<AssemblyMap> Map =>
        (JsonTypeInfo<AssemblyMap>)Compact.Value.GetTypeInfo(typeof(AssemblyMap));

    public static JsonTypeInfo<ProfileHeader> Header =>
        (JsonTypeInfo<ProfileHeader>)Compact.Value.GetTypeInfo(typeof(ProfileHeader));

    private static void LeaveOutEmptyLists(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (
                property.AssociatedParameter is not { IsMemberInitializer: false }
                && typeof(ICollection).IsAssignableFrom(property.PropertyType)
            )
            {
                property.ShouldSerialize = (_, value) => value is ICollection { Count: > 0 };
            }
        }
    }
}
