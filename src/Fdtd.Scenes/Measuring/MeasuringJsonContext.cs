using System.Text.Json;
using System.Text.Json.Serialization;
using Fdtd.Core.Description;

namespace Fdtd.Scenes.Measuring;

/// <summary>Writes a scheme as a scene file does.</summary>
internal sealed class SchemeConverter() : JsonStringEnumConverter<Scheme>(JsonNamingPolicy.SnakeCaseLower);

[JsonSerializable(typeof(ConvergenceReport))]
[JsonSerializable(typeof(ResponseReport))]
[JsonSerializable(typeof(ResponseRecord))]
internal sealed partial class MeasuringJsonContext : JsonSerializerContext;
