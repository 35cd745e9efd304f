"""Marks for translation those of tzdata's country names that Indonesian spells differently."""

from calculation.messages import gettext_noop as _

TRANSLATED = (
    _("Algeria"), _("Antarctica"), _("Bahamas"), _("Belgium"), _("Bouvet Island"), _("Brazil"), _("Britain (UK)"),
    _("British Indian Ocean Territory"), _("Cambodia"), _("Cameroon"), _("Canada"), _("Cape Verde"), _("Caribbean NL"),
    _("Cayman Islands"), _("Central African Rep."), _("Chile"), _("China"), _("Christmas Island"),
    _("Cocos (Keeling) Islands"), _("Colombia"), _("Comoros"), _("Congo (Dem. Rep.)"), _("Congo (Rep.)"),
    _("Cook Islands"), _("Costa Rica"), _("Croatia"), _("Cuba"), _("Cyprus"), _("Czech Republic"), _("Côte d’Ivoire"),
    _("Djibouti"), _("Dominica"), _("Dominican Republic"), _("East Timor"), _("Ecuador"), _("Egypt"),
    _("Equatorial Guinea"), _("Ethiopia"), _("Falkland Islands"), _("Faroe Islands"), _("Finland"), _("France"),
    _("French Guiana"), _("French Polynesia"), _("French S. Terr."), _("Germany"), _("Greece"),
    _("Heard Island & McDonald Islands"), _("Hungary"), _("Iceland"), _("Iraq"), _("Ireland"), _("Isle of Man"),
    _("Italy"), _("Jamaica"), _("Japan"), _("Jordan"), _("Korea (North)"), _("Korea (South)"), _("Kyrgyzstan"),
    _("Lithuania"), _("Luxembourg"), _("Macau"), _("Madagascar"), _("Maldives"), _("Marshall Islands"), _("Martinique"),
    _("Mexico"), _("Micronesia"), _("Monaco"), _("Morocco"), _("Mozambique"), _("Netherlands"), _("New Caledonia"),
    _("New Zealand"), _("Nicaragua"), _("Norfolk Island"), _("North Macedonia"), _("Northern Mariana Islands"),
    _("Norway"), _("Palestine"), _("Papua New Guinea"), _("Philippines"), _("Poland"), _("Puerto Rico"), _("Romania"),
    _("Russia"), _("Samoa (American)"), _("Samoa (western)"), _("Saudi Arabia"), _("Singapore"), _("Solomon Islands"),
    _("South Africa"), _("South Georgia & the South Sandwich Islands"), _("South Sudan"), _("Spain"),
    _("St Maarten (Dutch)"), _("St Martin (French)"), _("Sweden"), _("Switzerland"), _("Syria"), _("Turkey"),
    _("Turks & Caicos Is"), _("US minor outlying islands"), _("Ukraine"), _("United Arab Emirates"), _("United States"),
    _("Vatican City"), _("Virgin Islands (UK)"), _("Virgin Islands (US)"), _("Western Sahara"), _("Yemen"),
    _("Åland Islands"),
)  # fmt: skip
