using System.Text.Json;
using Fdtd.Plugin.Description;
using Fdtd.Scenes.Cabinets;

namespace Fdtd.Bundler;

/// <summary>The files from which a host learns of the plug-in and its ports.</summary>
internal static class Turtle
{
    public const string FileName = "rotary.ttl";

    /// <summary>Raise it by two whenever ports are added. Hosts take an odd number or 0 for a test version.</summary>
    private const int MinorVersion = 2;

    private const string Prefixes = """
        @prefix atom: <http://lv2plug.in/ns/ext/atom#> .
        @prefix doap: <http://usefulinc.com/ns/doap#> .
        @prefix log: <http://lv2plug.in/ns/ext/log#> .
        @prefix lv2: <http://lv2plug.in/ns/lv2core#> .
        @prefix midi: <http://lv2plug.in/ns/ext/midi#> .
        @prefix patch: <http://lv2plug.in/ns/ext/patch#> .
        @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        @prefix state: <http://lv2plug.in/ns/ext/state#> .
        @prefix units: <http://lv2plug.in/ns/extensions/units#> .
        @prefix urid: <http://lv2plug.in/ns/ext/urid#> .
        @prefix work: <http://lv2plug.in/ns/ext/worker#> .

        """;

    public static string Manifest() => $"""
        {Prefixes}
        <{Bundle.Uri}> a lv2:Plugin ;
            lv2:binary <rotary.so> ;
            rdfs:seeAlso <{FileName}> .

        """;

    public static string Plugin()
    {
        string[] ports =
        [
            Describe(Port.InLeft, "Left in", "lv2:InputPort, lv2:AudioPort"),
            Describe(Port.InRight, "Right in", "lv2:InputPort, lv2:AudioPort"),
            Describe(Port.OutLeft, "Left out", "lv2:OutputPort, lv2:AudioPort"),
            Describe(Port.OutRight, "Right out", "lv2:OutputPort, lv2:AudioPort"),
            Events(Port.Events, "MIDI in", "lv2:InputPort", "midi:MidiEvent, patch:Message"),
            Events(Port.Notify, "Notify", "lv2:OutputPort", "patch:Message"),
            .. Ports.Inputs.Select(port => Control(port, "lv2:InputPort")),
            .. Ports.Outputs.Select(port => Control(port, "lv2:OutputPort")),
        ];
        return $"""
            {Prefixes}
            <{Bundle.CabinetUri}> a lv2:Parameter ;
                rdfs:label "Cabinet file" ;
                rdfs:comment "A {CabinetFile.Extension} file. It plays while the model is set to your cabinet file." ;
                rdfs:range atom:Path .

            <{Bundle.Uri}> a lv2:Plugin, lv2:SimulatorPlugin ;
                doap:name "AcousticFdtd Rotary" ;
                rdfs:comment "A rotary speaker, from the wave equation and from four empirical models." ;
                doap:license <https://opensource.org/licenses/MIT> ;
                lv2:minorVersion {MinorVersion} ;
                lv2:microVersion 0 ;
                lv2:optionalFeature urid:map, log:log, work:schedule, state:mapPath, state:freePath ;
                lv2:extensionData state:interface, work:interface ;
                patch:writable <{Bundle.CabinetUri}> ;
                lv2:port {string.Join(", ", ports)} .

            """;
    }

    private static string Symbol(Port port) => JsonNamingPolicy.SnakeCaseLower.ConvertName(port.ToString());

    private static string Describe(Port port, string name, string classes, params IEnumerable<string> more)
    {
        string[] statements =
        [
            $"a {classes}", $"lv2:index {(int)port}", $"lv2:symbol \"{Symbol(port)}\"", $"lv2:name \"{name}\"",
            .. more,
        ];
        return $"[\n        {string.Join(" ;\n        ", statements)}\n    ]";
    }

    /// <summary>They are optional, since the simplest hosts know no events.</summary>
    private static string Events(Port port, string name, string direction, string supported) => Describe(
        port,
        name,
        $"{direction}, atom:AtomPort",
        "atom:bufferType atom:Sequence",
        $"atom:supports {supported}",
        "lv2:designation lv2:control",
        "lv2:portProperty lv2:connectionOptional");

    private static string Control(ControlPort port, string direction)
    {
        List<string> more =
            [$"lv2:default {port.Default}", $"lv2:minimum {port.Minimum}", $"lv2:maximum {port.Maximum}"];
        more.AddRange(port.Unit is null ? [] : [$"units:unit units:{port.Unit}"]);
        more.AddRange(port.Labels.Count == 0 ? [] : ["lv2:portProperty lv2:integer, lv2:enumeration"]);
        more.AddRange(port.Labels.Select((label, i) => $"lv2:scalePoint [ rdfs:label \"{label}\" ; rdf:value {i} ]"));
        more.AddRange(port.Port == Port.Latency
            ? ["lv2:designation lv2:latency", "lv2:portProperty lv2:reportsLatency, lv2:integer"]
            : []);
        return Describe(port.Port, port.Name, $"{direction}, lv2:ControlPort", more);
    }
}
