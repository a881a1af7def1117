using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// The JSON inside stored files. Property and enum names are part of the format: see docs/reference/formats.md.
/// </summary>
[JsonSourceGenerationOptions(UseStringEnumConverter = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(AssemblyMap))]
[JsonSerializable(typeof(ProfileHeader))]
internal sealed partial class FileJson : JsonSerializerContext
{
    // The options leave out default values and empty lists, which make up much of a map.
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
            // A list that a constructor requires is written even when empty, so that reading never leaves it unset.
            var parameter = property.AssociatedParameter;
            var isConstructorParameter = parameter is not null && !parameter.IsMemberInitializer;
            var isList = typeof(ICollection).IsAssignableFrom(property.PropertyType);
            if (isList && !isConstructorParameter)
            {
                property.ShouldSerialize = (_, value) => value is ICollection { Count: > 0 };
            }
        }
    }
}
