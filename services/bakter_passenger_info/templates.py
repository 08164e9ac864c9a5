"""The announcements' own words, as Jinja templates. A site may replace any of them."""

from bakter.site.wording import Wording

_DELAY_EN = " It is running about {{ minutes }} minute{{ 's' if minutes != 1 }} late."
_DELAY_HU = " Késése körülbelül {{ minutes }} perc."
_ONWARD_EN = "{% if continues %}, and continues {{ to }}.{% else %}, and terminates here.{% endif %}"
_ONWARD_HU = "{% if continues %}, és {{ to }} indul tovább.{% else %}, és tovább nem közlekedik.{% endif %}"
_WHICH_EN = "{{ train }} {{ from if arriving and not continues else to }}"
_WHICH_HU = "{{ (from ~ ' érkező') if arriving and not continues else (to ~ ' közlekedő') }} {{ train }}"

TEMPLATES = {
    "train": Wording(
        en="{{ kind }} {{ line if tram else number }}",
        hu="{% if tram %}{{ line|numbered }}{% else %}{{ number|numbered }} számú{% endif %} {{ kind }}",
    ),
    "arrival": Wording(
        en="{{ train }} {{ from }} arrives on track {{ track }} at {{ expected }}"
        f"{_ONWARD_EN}{{% if late %}}{_DELAY_EN}{{% endif %}}",
        hu="{{ train|article }} {{ from }} {{ expected }} érkezik {{ track|ordinal|article }} vágányra"
        f"{_ONWARD_HU}{{% if late %}}{_DELAY_HU}{{% endif %}}",
    ),
    "departure": Wording(
        en="{{ train }} {{ to }} leaves from track {{ track }} at {{ expected }}."
        f"{{% if late %}}{_DELAY_EN}{{% endif %}} Please board now.",
        hu="{{ train|article }} {{ to }} {{ expected }} indul {{ track|ordinal|article }} vágányról."
        f"{{% if late %}}{_DELAY_HU}{{% endif %}} Kérjük, szálljanak fel!",
    ),
    "reminder": Wording(
        en=f"The delayed {_WHICH_EN} will shortly "
        "{{ 'arrive on' if arriving else 'leave from' }} track {{ track }}.",
        hu=f"{{% filter article %}}{_WHICH_HU}{{% endfilter %}} késéssel, néhány perc múlva "
        "{{ 'érkezik' if arriving else 'indul' }} {{ track|ordinal|article }} "
        "{{ 'vágányra' if arriving else 'vágányról' }}.",
    ),
    "delay": Wording(
        en=f"{_WHICH_EN}, due at {{{{ booked }}}}, is expected to be about "
        "{{ minutes }} minute{{ 's' if minutes != 1 }} late. We are sorry for the delay.",
        hu=f"{{% filter article %}}{_WHICH_HU}{{% endfilter %}}, amely menetrend szerint {{{{ booked }}}} "
        "{{ 'érkezne' if arriving else 'indulna' }}, előreláthatólag {{ minutes }} percet késik. "
        "Szíves elnézésüket kérjük.",
    ),
    "track-change": Wording(
        en=f"This is a change of track. {{% filter sentence %}}{_WHICH_EN}{{% endfilter %}} now "
        "{{ 'arrives on' if arriving else 'leaves from' }} track {{ track }}, not track {{ old_track }}.",
        hu=f"Figyelem, vágányváltozás! {{% filter article|sentence %}}{_WHICH_HU}{{% endfilter %}} "
        "{{ old_track|ordinal|article }} vágány helyett {{ track|ordinal|article }} "
        "{{ 'vágányra érkezik' if arriving else 'vágányról indul' }}.",
    ),
    "cancellation": Wording(
        en=f"{_WHICH_EN}, due at {{{{ booked }}}}, is cancelled at this stop. We are sorry.",
        hu=f"{{% filter article %}}{_WHICH_HU}{{% endfilter %}}, amely menetrend szerint {{{{ booked }}}} "
        "{{ 'érkezne' if arriving else 'indulna' }}, ezen a szakaszon ma nem közlekedik. "
        "Szíves elnézésüket kérjük.",
    ),
}
